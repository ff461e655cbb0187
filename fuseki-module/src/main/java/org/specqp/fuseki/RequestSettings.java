package org.specqp.fuseki;

import java.util.Arrays;
import java.util.List;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.specqp.BadInputException;
import org.specqp.settings.Setting;

/** Checks the query settings among a request's parameters, and puts them in its context. */
final class RequestSettings {
  private static final List<Setting<?>> SETTINGS = Setting.of(Setting.Scope.QUERY);
  static final List<String> NAMES = SETTINGS.stream().map(Setting::name).toList();

  private RequestSettings() {}

  static void apply(HttpAction action) {
    for (Setting<?> setting : SETTINGS) {
      String[] given = action.getRequestParameterValues(setting.name());
      if (given != null) {
        List<?> values = Arrays.stream(given).map(setting::valueOf).distinct().toList();
        if (values.size() > 1) {
          throw new BadInputException(setting.name() + " takes one value, not " + values);
        }
        action.getContext().set(setting.key(), values.get(0));
      }
    }
  }
}
