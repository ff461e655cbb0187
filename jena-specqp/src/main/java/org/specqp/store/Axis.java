package org.specqp.store;

import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;

/**
 * A line along which literals have an order and a distance. A term is on at most one. Positions are
 * rounded to the nearest double, so different values may share one.
 */
public enum Axis {
  /** Every XSD numeric type by its value, and {@code xsd:gYear} by its year. */
  NUMBER,
  /** Dates and date-times as seconds since 1970, in UTC where they have no zone. */
  TIME,

  /** The numbers that no finite double is near: NaN, the infinite and the huge. All lie at 0. */
  OFF_SCALE;

  private static final Pattern YEAR = Pattern.compile("(-?[0-9]{4,10})(?:Z|[+-]..:..)?");
  private static final Pattern INSTANT =
      Pattern.compile(
          "(?<year>-?[0-9]{4,10})-(?<month>[0-9]{2})-(?<day>[0-9]{2})"
              + "(?:T(?<hour>[0-9]{2}):(?<minute>[0-9]{2}):(?<second>[0-9]{2}(?:\\.[0-9]+)?))?"
              + "(?:Z|(?<sign>[+-])(?<hours>[0-9]{2}):(?<minutes>[0-9]{2}))?");

  /** The calendar repeats after this many years, which take this many days. */
  private static final int CYCLE_YEARS = 400;

  private static final long CYCLE_DAYS = 146_097;

  /**
   * Returns where a term lies, never -0.0. It is NaN if the term is not on this axis, or is
   * ill-formed, NaN or infinite.
   */
  public double position(Node term) {
    if (!term.isLiteral()) {
      return Double.NaN;
    }
    if (this == OFF_SCALE) {
      return Scores.isNumber(term) && !Double.isFinite(number(term)) ? 0 : Double.NaN;
    }
    double position = this == NUMBER ? number(term) : seconds(term);
    return Double.isFinite(position) ? position + 0.0 : Double.NaN;
  }

  private static double number(Node literal) {
    if (is(literal, XSDDatatype.XSDgYear)) {
      Matcher year = YEAR.matcher(literal.getLiteralLexicalForm().strip());
      return year.matches() ? Long.parseLong(year.group(1)) : Double.NaN;
    }
    return Scores.isNumber(literal) && literal.getLiteralValue() instanceof Number value
        ? value.doubleValue()
        : Double.NaN;
  }

  private static double seconds(Node literal) {
    if (!is(literal, XSDDatatype.XSDdate)
        && !is(literal, XSDDatatype.XSDdateTime)
        && !is(literal, XSDDatatype.XSDdateTimeStamp)) {
      return Double.NaN;
    }
    Matcher parts = INSTANT.matcher(literal.getLiteralLexicalForm().strip());
    if (!parts.matches()) {
      return Double.NaN;
    }
    long year = field(parts, "year");
    long days =
        Math.floorDiv(year, CYCLE_YEARS) * CYCLE_DAYS
            + LocalDate.of(Math.floorMod(year, CYCLE_YEARS), 1, 1)
                .plusMonths(field(parts, "month") - 1)
                .toEpochDay()
            + field(parts, "day")
            - 1;
    long zone = field(parts, "hours") * 60 + field(parts, "minutes");
    long minutes =
        (days * 24 + field(parts, "hour")) * 60
            + field(parts, "minute")
            - ("-".equals(parts.group("sign")) ? -zone : zone);
    String second = parts.group("second");
    return minutes * 60.0 + (second == null ? 0 : Double.parseDouble(second));
  }

  private static long field(Matcher parts, String name) {
    String digits = parts.group(name);
    return digits == null ? 0 : Long.parseLong(digits);
  }

  private static boolean is(Node literal, XSDDatatype type) {
    return type.getURI().equals(literal.getLiteralDatatypeURI())
        && literal.getLiteral().isWellFormed();
  }
}
