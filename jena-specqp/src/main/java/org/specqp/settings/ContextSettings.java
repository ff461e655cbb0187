package org.specqp.settings;

import java.util.Map;
import java.util.stream.Collectors;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.specqp.SQ;
import org.specqp.Settings;

/** Reads a query's own settings from its context. */
public final class ContextSettings {
  private static final Map<Symbol, Setting<?>> BY_KEY =
      Setting.of(Setting.Scope.QUERY).stream()
          .collect(Collectors.toUnmodifiableMap(Setting::key, setting -> setting));

  private ContextSettings() {}

  /** Returns the dataset's settings, changed where the context says so. */
  public static Settings of(Settings dataset, Context context) {
    Settings settings = dataset;
    for (Map.Entry<Symbol, Setting<?>> setting : BY_KEY.entrySet()) {
      Object value = context.get(setting.getKey());
      settings =
          value == null
              ? settings
              : Setters.setUntyped(settings, setting.getValue(), value.toString());
    }
    return settings;
  }

  /** Reads only this setting, since it is asked of queries that Jena may go on to run. */
  public static boolean ranksAll(Settings dataset, Context context) {
    Object value = context.get(SQ.RANK_ALL);
    return value == null ? dataset.rankAll() : Setting.RANK_ALL.valueOf(value.toString());
  }
}
