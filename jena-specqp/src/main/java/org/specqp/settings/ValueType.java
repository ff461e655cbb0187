package org.specqp.settings;

import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.commons.lang3.BooleanUtils;
import org.apache.jena.irix.IRIException;
import org.apache.jena.irix.IRIx;
import org.specqp.Mode;
import org.specqp.SQ;

/**
 * The values that a setting can have, and how they are written.
 *
 * @param form what front ends go by to read and show a value
 * @param kind what a value looks like, in words
 * @param parser throws {@link IllegalArgumentException} for text of another kind
 * @param range which values of that kind are allowed, in words
 */
public record ValueType<T>(
    Form form, String kind, Function<String, T> parser, String range, Predicate<T> allows) {
  /** The ways in which values are written. */
  public enum Form {
    FILE,
    IRI,
    MODE,
    BOOLEAN,
    INTEGER,
    BYTES,
    NUMBER
  }

  static final ValueType<Path> FILE = any(Form.FILE, "a file", Path::of);
  static final ValueType<Mode> MODE =
      any(Form.MODE, "exact, speculative, paper or trinit", Mode::parse);
  static final ValueType<Boolean> BOOLEAN =
      any(
          Form.BOOLEAN,
          "true or false",
          text -> BooleanUtils.toBoolean(text.strip().toLowerCase(Locale.ROOT), "true", "false"));
  static final ValueType<Long> BYTES =
      new ValueType<>(
          Form.BYTES,
          "a whole number of bytes",
          text -> Long.valueOf(text.strip()),
          "1 or more",
          bytes -> bytes >= 1);
  static final ValueType<Double> SCORE =
      number("a finite number, 0 or more", score -> Double.isFinite(score) && score >= 0);
  static final ValueType<Double> SHARE =
      number("a number from 0 to 1", share -> share >= 0 && share <= 1);
  static final ValueType<String> IRI = iri("an IRI", iri -> true);

  private static <T> ValueType<T> any(Form form, String kind, Function<String, T> parser) {
    return new ValueType<>(form, kind, parser, "", value -> true);
  }

  static ValueType<Integer> atLeast(int least) {
    return new ValueType<>(
        Form.INTEGER,
        "a whole number",
        text -> Integer.valueOf(text.strip()),
        least + " or more",
        value -> value >= least);
  }

  static ValueType<Double> number(String range, Predicate<Double> allows) {
    return new ValueType<>(Form.NUMBER, "a number", Double::valueOf, range, allows);
  }

  /**
   * A Java program may name any IRI, but in text an {@code sq:} term that is not known is a slip.
   */
  static ValueType<String> iri(String kind, Predicate<String> knownTerm) {
    return new ValueType<>(
        Form.IRI,
        kind,
        text -> {
          if (text.startsWith(SQ.NS) && !knownTerm.test(text)) {
            throw new IllegalArgumentException(text);
          }
          return text;
        },
        "a full IRI such as http://example.org/name",
        ValueType::isAbsolute);
  }

  /** Returns this type with one more value, a word. */
  ValueType<T> or(T word) {
    return new ValueType<>(form, kind, parser, range, allows.or(word::equals));
  }

  private static boolean isAbsolute(String iri) {
    try {
      return !IRIx.create(iri).isRelative();
    } catch (IRIException e) {
      return false;
    }
  }
}
