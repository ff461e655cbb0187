package org.specqp.tools.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;

/** Reads dates, with or without a time, as people and spreadsheets write them. */
final class Dates {
  private static final String PART = "(\\d{1,4}|[A-Za-z]{3,9})(?:st|nd|rd|th)?";
  private static final String BETWEEN = "(?:[-/.,]\\h?|\\.,\\h|\\h)";
  private static final Pattern FORM =
      Pattern.compile(
          String.join(BETWEEN, PART, PART, PART)
              + "(?:(?:T|,?\\h)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(\\.\\d{1,9})?)?"
              + "\\h?([AaPp][Mm])?(Z|UTC|[+-]\\d\\d:?\\d\\d)?)?");
  private static final Pattern SHORT_YEAR =
      Pattern.compile("\\d\\d?([-/.])(\\d\\d?|[A-Za-z]{3})\\1\\d\\d( \\d.*)?");

  private Dates() {}

  /** Tells what may be a date, but in no known century. */
  static boolean hasShortYear(String text) {
    return SHORT_YEAR.matcher(text).matches();
  }

  /** Returns the date, or null. The order matters only where the text does not show it. */
  static @Nullable Node read(String text, boolean dayFirst) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    try {
      LocalDate date = date(parts, dayFirst);
      return parts.group(4) == null
          ? NodeFactory.createLiteralDT(date.toString(), XSDDatatype.XSDdate)
          : NodeFactory.createLiteralDT(date + "T" + time(parts), XSDDatatype.XSDdateTime);
    } catch (DateTimeException | NumberFormatException e) {
      return null;
    }
  }

  private static LocalDate date(Matcher parts, boolean dayFirst) {
    String first = parts.group(1);
    String second = parts.group(2);
    String third = parts.group(3);
    if (first.length() == 4 && !isName(first)) {
      return LocalDate.of(Integer.parseInt(first), month(second), Integer.parseInt(third));
    }
    if (third.length() != 4) {
      throw new DateTimeException("no year");
    }
    return isName(second) || (dayFirst && !isName(first))
        ? LocalDate.of(Integer.parseInt(third), month(second), Integer.parseInt(first))
        : LocalDate.of(Integer.parseInt(third), month(first), Integer.parseInt(second));
  }

  private static boolean isName(String part) {
    return Character.isLetter(part.charAt(0));
  }

  private static int month(String part) {
    for (Month month : Month.values()) {
      if (month.name().startsWith(part.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    return Integer.parseInt(part);
  }

  private static String time(Matcher parts) {
    int hour = Integer.parseInt(parts.group(4));
    String half = parts.group(8);
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    }
    int second = Integer.parseInt(Objects.requireNonNullElse(parts.group(6), "0"));
    String zone = Objects.requireNonNullElse(parts.group(9), "");
    return LocalTime.of(hour, Integer.parseInt(parts.group(5)), second)
            .format(DateTimeFormatter.ISO_LOCAL_TIME)
        + Objects.requireNonNullElse(parts.group(7), "")
        + zone.replace("UTC", "Z").replaceFirst("(\\d\\d)(\\d\\d)", "$1:$2");
  }
}
