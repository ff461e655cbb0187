package org.specqp.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.specqp.BadInputException;
import org.specqp.Settings;
import org.specqp.settings.Setters;
import org.specqp.settings.Setting;
import org.specqp.settings.Setting.Scope;
import org.specqp.settings.ValueType.Form;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A flag for each setting of some scopes: {@code maxSteps} is {@code --max-steps}. */
abstract class SettingFlags implements Flags {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,15})\\s*(?:([kmg])i?)?b?");

  private final List<Scope> scopes;
  private final Map<Setting<?>, OptionSpec> options = new LinkedHashMap<>();

  private SettingFlags(Scope... scopes) {
    this.scopes = List.of(scopes);
  }

  /** Where the rules are. */
  @Command
  static final class Rules extends SettingFlags {
    Rules() {
      super(Scope.RULES);
    }
  }

  /** The settings that an index is built for, and remembers. */
  @Command
  static final class Scores extends SettingFlags {
    Scores() {
      super(Scope.INDEX);
    }
  }

  /** The settings and limits of ranked queries. */
  static final class Queries extends SettingFlags {
    @Option(names = "--no-normalize", description = "Sum raw scores, as for confidences.")
    boolean noNormalize;

    Queries() {
      super(Scope.QUERY, Scope.LIMIT);
    }

    @Override
    public Settings applyTo(Settings given, Iris iris) {
      Settings settings = super.applyTo(noNormalize ? given.withNormalize(false) : given, iris);
      if (noNormalize && settings.normalize()) {
        throw new UsageException("give --normalize or --no-normalize, not both");
      }
      return settings;
    }
  }

  @Spec
  void declare(CommandSpec command) {
    for (Setting<?> setting : Setting.ALL) {
      if (scopes.contains(setting.scope())) {
        OptionSpec option = option(setting);
        options.put(setting, option);
        command.addOption(option);
      }
    }
  }

  private static OptionSpec option(Setting<?> setting) {
    Form form = setting.type().form();
    OptionSpec.Builder option =
        OptionSpec.builder(
                "--" + setting.name().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT))
            .description(
                setting.description() + (form == Form.BYTES ? " A size such as 512m." : ""))
            .paramLabel(
                switch (form) {
                  case INTEGER, NUMBER -> "N";
                  case BYTES -> "SIZE";
                  case BOOLEAN -> "true|false";
                  default -> form.name();
                });
    if (setting.repeats()) {
      return option.type(List.class).auxiliaryTypes(String.class).arity("1").build();
    }
    return form == Form.BOOLEAN
        ? option.type(Boolean.class).arity("0..1").build()
        : option.type(String.class).arity("1").build();
  }

  boolean isGiven() {
    return options.values().stream().anyMatch(option -> !values(option).isEmpty());
  }

  private static List<?> values(OptionSpec option) {
    Object value = option.getValue();
    return value instanceof List<?> all ? all : Stream.ofNullable(value).toList();
  }

  @Override
  public Settings applyTo(Settings given, Iris iris) {
    Settings settings = given;
    for (Map.Entry<Setting<?>, OptionSpec> entry : options.entrySet()) {
      Setting<?> setting = entry.getKey();
      String flag = entry.getValue().longestName();
      List<String> texts =
          values(entry.getValue()).stream()
              .map(value -> spelledOut(setting, flag, value.toString(), iris))
              .toList();
      try {
        settings = Setters.set(settings, setting, texts);
      } catch (BadInputException e) {
        throw new UsageException(flag + ": " + e.getMessage(), e);
      }
    }
    return settings;
  }

  private static String spelledOut(Setting<?> setting, String flag, String text, Iris iris) {
    return switch (setting.type().form()) {
      case IRI ->
          setting.equals(Setting.SUBJECT_SCORE) && text.equals(Settings.NONE)
              ? text
              : iris.expand(flag, text);
      case BYTES -> Long.toString(bytes(flag, text));
      default -> text;
    };
  }

  /** Reads a size such as {@code 512m}. */
  static long bytes(String flag, String size) {
    Matcher parts = SIZE.matcher(size.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new UsageException(flag + " needs a size such as 512m or 2g, not " + size);
    }
    int unit = parts.group(2) == null ? 0 : "kmg".indexOf(parts.group(2)) + 1;
    // The cast saturates, so an absurd size means no limit.
    return (long) Math.scalb(Double.parseDouble(parts.group(1)), 10 * unit);
  }
}
