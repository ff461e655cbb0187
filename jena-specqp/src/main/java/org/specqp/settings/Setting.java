package org.specqp.settings;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.jena.sparql.util.Symbol;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.Mode;
import org.specqp.SQ;
import org.specqp.settings.ValueType.Form;

/**
 * The one declaration of a setting. {@code Settings}, the flags, the assembler, the request
 * parameters and a query's context all read and check it from here.
 *
 * @param defaultValue null if the setting is unset by default
 */
public record Setting<T>(
    String name,
    Scope scope,
    ValueType<T> type,
    boolean repeats,
    @Nullable T defaultValue,
    String help) {
  /** What a setting belongs to. */
  public enum Scope {
    /** A dataset's rules. */
    RULES,
    /** A query; the dataset gives the default. */
    QUERY,
    /** A limit on all queries of a dataset. */
    LIMIT,
    /** An index, which remembers it. */
    INDEX
  }

  /** The {@code subjectScore} that turns a remembered one off. */
  public static final String NONE = "none";

  public static final Setting<Path> RULES =
      many("rules", Scope.RULES, ValueType.FILE, "A file of rules.");
  public static final Setting<String> RULES_GRAPH =
      one(
          "rulesGraph",
          Scope.RULES,
          ValueType.IRI,
          null,
          "A named graph of the data that holds rules; edits apply on commit.");
  public static final Setting<Boolean> IGNORE_SAVED =
      one(
          "ignoreSaved",
          Scope.RULES,
          ValueType.BOOLEAN,
          false,
          "Leave out the rules and settings that are saved in the database's folder.");
  public static final Setting<Mode> MODE =
      one("mode", Scope.QUERY, ValueType.MODE, Mode.EXACT, "exact, speculative, paper or trinit.");
  public static final Setting<Integer> MAX_STEPS =
      one(
          "maxSteps",
          Scope.QUERY,
          ValueType.atLeast(0),
          1,
          "Rules applied to a pattern in a row; 0 turns relaxation off.");
  public static final Setting<Boolean> NORMALIZE =
      one(
          "normalize",
          Scope.QUERY,
          ValueType.BOOLEAN,
          true,
          "Divide scores by their pattern's best.");
  public static final Setting<Double> SCORE_SHARE =
      one(
          "scoreShare",
          Scope.QUERY,
          ValueType.SHARE,
          1.0,
          "How much of a match's worth depends on its score; near 0, the closest matches come first.");
  public static final Setting<Integer> MAX_DROPPED =
      one(
          "maxDropped",
          Scope.QUERY,
          ValueType.atLeast(0),
          0,
          "How many patterns an answer may leave unmatched.");
  public static final Setting<Double> RARITY =
      one(
          "rarity",
          Scope.QUERY,
          ValueType.SCORE,
          0.0,
          "How much more a pattern with few matches counts than one with many.");
  public static final Setting<Boolean> RANK_ALL =
      one(
          "rankAll",
          Scope.QUERY,
          ValueType.BOOLEAN,
          false,
          "Rank a SELECT that has no sq: function, ORDER BY or aggregate.");
  public static final Setting<String> SCORE_PROPERTY =
      many(
          "scoreProperty",
          Scope.INDEX,
          ValueType.iri("sq:score or a property of your own", SQ.SCORE::equals),
          "A property of reifiers that holds scores, in place of sq:score.");
  public static final Setting<String> SUBJECT_SCORE =
      one(
          "subjectScore",
          Scope.INDEX,
          ValueType.iri(
                  "a property, sq:inlinks or \"none\"", Set.of(SQ.SCORE, SQ.INLINKS)::contains)
              .or(NONE),
          null,
          "Score other triples by a property of their subject, sq:inlinks or none.");
  public static final Setting<Double> DEFAULT_SCORE =
      one(
          "defaultScore",
          Scope.INDEX,
          ValueType.SCORE,
          1.0,
          "The score of a triple that gets no other.");
  public static final Setting<Boolean> WORDS =
      one(
          "words",
          Scope.INDEX,
          ValueType.BOOLEAN,
          false,
          "Keep an index of words, so that sq:words need not scan.");
  public static final Setting<Integer> MAX_PATTERNS =
      one(
          "maxPatterns",
          Scope.LIMIT,
          ValueType.atLeast(1),
          64,
          "The most patterns in one ranked group.");
  public static final Setting<Integer> MAX_ALTERNATIVES =
      one(
          "maxAlternatives",
          Scope.LIMIT,
          ValueType.atLeast(1),
          10_000,
          "The most alternatives of one pattern.");
  public static final Setting<Long> MAX_MEMORY =
      one(
          "maxMemory",
          Scope.LIMIT,
          ValueType.BYTES,
          null,
          "The most bytes that ranking may hold for one query, in place of a quarter of the heap.");

  public static final List<Setting<?>> ALL =
      List.of(
          RULES,
          RULES_GRAPH,
          IGNORE_SAVED,
          MODE,
          MAX_STEPS,
          NORMALIZE,
          SCORE_SHARE,
          MAX_DROPPED,
          RARITY,
          RANK_ALL,
          SCORE_PROPERTY,
          SUBJECT_SCORE,
          DEFAULT_SCORE,
          WORDS,
          MAX_PATTERNS,
          MAX_ALTERNATIVES,
          MAX_MEMORY);

  private static <T> Setting<T> one(
      String name, Scope scope, ValueType<T> type, @Nullable T defaultValue, String help) {
    return new Setting<>(name, scope, type, false, defaultValue, help);
  }

  private static <T> Setting<T> many(String name, Scope scope, ValueType<T> type, String help) {
    return new Setting<>(name, scope, type, true, null, help);
  }

  public static List<Setting<?>> of(Scope scope) {
    return ALL.stream().filter(setting -> setting.scope == scope).toList();
  }

  /** Returns the setting's key in a Jena context. */
  public Symbol key() {
    return Symbol.create(SQ.NS + name);
  }

  /** Returns the help, with the default and whether the setting repeats. */
  public String description() {
    String shown =
        defaultValue instanceof Double number
            ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
            : String.valueOf(defaultValue);
    return help
        + (repeats ? " Repeatable." : "")
        + (defaultValue == null ? "" : " Default: " + shown + ".");
  }

  /** Returns a value that is in range. This and the other complaints begin with the name. */
  public T checked(T value) {
    if (!type.allows().test(Objects.requireNonNull(value))) {
      throw mustBe(type.range(), value instanceof String ? quoted(value) : value);
    }
    return value;
  }

  /** Returns the values that a user wrote; a file or an IRI is spelled out. */
  List<T> valuesOf(List<String> texts) {
    List<T> values = texts.stream().map(this::parse).toList();
    if (!repeats && values.stream().distinct().count() > 1) {
      throw new BadInputException(name + " takes one value, not " + values);
    }
    return values;
  }

  /** Returns the value of a text that came without a type, as a request's do. */
  public T valueOf(String text) {
    T value = parse(text);
    if (!type.allows().test(value)) {
      throw mustBe(expected(), quoted(text));
    }
    return value;
  }

  private T parse(String text) {
    try {
      return type.parser().apply(text);
    } catch (IllegalArgumentException e) {
      if (type.form() == Form.IRI) {
        throw mustBe(
            type.kind(),
            text.replace(SQ.NS, "sq:")
                + "; is it "
                + (equals(SUBJECT_SCORE) ? "sq:inlinks?" : "sq:score?"));
      }
      throw mustBe(expected(), quoted(text));
    }
  }

  private String expected() {
    return type.range().startsWith("a ")
        ? type.range()
        : type.kind() + (type.range().isEmpty() ? "" : ", " + type.range());
  }

  private static String quoted(Object text) {
    return "\"" + text + "\"";
  }

  private BadInputException mustBe(String expected, Object given) {
    return new BadInputException(name + " must be " + expected + ", not " + given);
  }
}
