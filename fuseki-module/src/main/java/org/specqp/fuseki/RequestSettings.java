package org.specqp.fuseki;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.sparql.util.Symbol;
import org.specqp.BadInputException;
import org.specqp.Mode;
import org.specqp.SQ;

/** Checks the query settings among a request's parameters, and puts them in its context. */
final class RequestSettings {
  static final List<String> NAMES = List.of("mode", "maxSteps", "normalize", "rankAll");

  private RequestSettings() {}

  static void apply(HttpAction action) {
    apply(action, "mode", SQ.MODE, Mode::parse);
    apply(action, "maxSteps", SQ.MAX_STEPS, RequestSettings::steps);
    apply(action, "normalize", SQ.NORMALIZE, text -> truth("normalize", text));
    apply(action, "rankAll", SQ.RANK_ALL, text -> truth("rankAll", text));
  }

  private static void apply(
      HttpAction action, String name, Symbol key, Function<String, Object> parser) {
    String[] given = action.getRequestParameterValues(name);
    if (given == null) {
      return;
    }
    List<Object> values = Arrays.stream(given).map(parser).distinct().toList();
    if (values.size() > 1) {
      throw new BadInputException(name + " takes one value, not " + values);
    }
    action.getContext().set(key, values.get(0));
  }

  private static int steps(String text) {
    if (!text.strip().matches("[0-9]{1,9}")) {
      throw new BadInputException(
          "maxSteps must be a whole number, 0 or more, not \"" + text + "\"");
    }
    return Integer.parseInt(text.strip());
  }

  private static boolean truth(String name, String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw new BadInputException(name + " must be true or false, not \"" + text + "\"");
    };
  }
}
