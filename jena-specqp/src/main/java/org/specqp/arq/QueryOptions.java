package org.specqp.arq;

import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.specqp.BadInputException;
import org.specqp.Mode;
import org.specqp.SQ;
import org.specqp.Settings;

/** Reads a query's own settings from its context. */
final class QueryOptions {
  private QueryOptions() {}

  /** Returns the dataset's settings, changed where the context says so. */
  static Settings of(Settings dataset, Context context) {
    Settings settings = dataset;
    Object mode = context.get(SQ.MODE);
    if (mode != null) {
      settings = settings.withMode(Mode.parse(mode.toString()));
    }
    Object steps = context.get(SQ.MAX_STEPS);
    if (steps != null) {
      try {
        settings = settings.withMaxSteps(Integer.parseInt(steps.toString().strip()));
      } catch (NumberFormatException e) {
        throw new BadInputException(
            "maxSteps must be a whole number, 0 or more, not \"" + steps + "\"", e);
      }
    }
    if (context.isDefined(SQ.NORMALIZE)) {
      settings = settings.withNormalize(flag(context, SQ.NORMALIZE));
    }
    return settings;
  }

  static boolean ranksAll(Settings dataset, Context context) {
    return context.isDefined(SQ.RANK_ALL) ? flag(context, SQ.RANK_ALL) : dataset.rankAll();
  }

  private static boolean flag(Context context, Symbol key) {
    Object value = context.get(key);
    String text = value.toString().strip();
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new BadInputException(
          "%s must be true or false, not \"%s\""
              .formatted(key.getSymbol().substring(SQ.NS.length()), text));
    }
    return Boolean.parseBoolean(text);
  }
}
