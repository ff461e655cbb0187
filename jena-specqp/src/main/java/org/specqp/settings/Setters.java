package org.specqp.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.specqp.Settings;

/** Calls the method of {@link Settings} that belongs to a {@link Setting}. */
public final class Setters {
  private static final List<Setter<?>> ALL =
      List.of(
          new Setter<>(Setting.RULES, (to, files) -> to.withRules(files.toArray(Path[]::new))),
          new Setter<>(
              Setting.SCORE_PROPERTY,
              (to, iris) -> to.withScoreProperties(iris.toArray(String[]::new))),
          one(Setting.RULES_GRAPH, Settings::withRulesGraph),
          one(Setting.IGNORE_SAVED, Settings::withIgnoreSaved),
          one(Setting.MODE, Settings::withMode),
          one(Setting.MAX_STEPS, Settings::withMaxSteps),
          one(Setting.NORMALIZE, Settings::withNormalize),
          one(Setting.SCORE_SHARE, Settings::withScoreShare),
          one(Setting.MAX_DROPPED, Settings::withMaxDropped),
          one(Setting.RARITY, Settings::withRarity),
          one(Setting.RANK_ALL, Settings::withRankAll),
          one(Setting.SUBJECT_SCORE, Settings::withSubjectScore),
          one(Setting.DEFAULT_SCORE, Settings::withDefaultScore),
          one(Setting.WORDS, Settings::withWords),
          one(Setting.MAX_PATTERNS, Settings::withMaxPatterns),
          one(Setting.MAX_ALTERNATIVES, Settings::withMaxAlternatives),
          one(Setting.MAX_MEMORY, Settings::withMaxMemory));

  private record Setter<T>(Setting<T> setting, BiFunction<Settings, List<T>, Settings> method) {
    Settings set(Settings settings, List<String> texts) {
      return method.apply(settings, setting.valuesOf(texts));
    }

    Settings set(Settings settings, String text) {
      return method.apply(settings, List.of(setting.valueOf(text)));
    }
  }

  private Setters() {}

  private static <T> Setter<T> one(Setting<T> setting, BiFunction<Settings, T, Settings> method) {
    return new Setter<>(setting, (settings, values) -> method.apply(settings, values.get(0)));
  }

  private static Setter<?> of(Setting<?> setting) {
    for (Setter<?> setter : ALL) {
      if (setter.setting.name().equals(setting.name())) {
        return setter;
      }
    }
    throw new IllegalArgumentException("Setters lacks " + setting.name());
  }

  /** Returns the settings with values as a user wrote them; a file or an IRI is spelled out. */
  public static Settings set(Settings settings, Setting<?> setting, List<String> texts) {
    Setter<?> setter = of(setting);
    return texts.isEmpty() ? settings : setter.set(settings, texts);
  }

  /** Does the same for a text that came without a type, as a request's do. */
  static Settings setUntyped(Settings settings, Setting<?> setting, String text) {
    return of(setting).set(settings, text);
  }
}
