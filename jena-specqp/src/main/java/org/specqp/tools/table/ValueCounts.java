package org.specqp.tools.table;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.jena.graph.Node;

/** What the values of a column look like, counted in bounded memory. */
final class ValueCounts {
  /** What spreadsheets and statistics programs write where a number or a date is missing. */
  private static final Pattern MISSING =
      Pattern.compile("(?i)#?n/?a|nan|nat|null|none|[-\u2013\u2014?.]|--");

  private static final Pattern BOOLEAN = Pattern.compile("(?i)true|false");

  /** A number would lose the zeros of a postcode, or the last digits of a long id. */
  private static final Pattern CODE = Pattern.compile("0\\d+|\\d{19,}");

  /** Repeats are found by hash among the first values; one in 40 then seems to repeat by chance. */
  private static final int MOST_COMPARED = 200_000;

  private static final int HASH_BITS = 22;

  /** Lower makes resources of names that a few things share by chance; higher misses categories. */
  private static final double LEAST_REPEATED = 0.1;

  /** Values with more words on average are sentences, and no names. */
  private static final int MOST_WORDS_IN_A_NAME = 5;

  private final BitSet seen = new BitSet();
  private final Set<Numerals.Mark> marks = EnumSet.noneOf(Numerals.Mark.class);
  private long values;
  private long missing;
  private long numbers;
  private long codes;
  private long booleans;
  private long iris;
  private long dates;
  private long shortYears;
  private long words;
  private long repeats;
  private boolean dayFirst;
  private boolean monthFirst;
  private boolean eitherFirst;
  private boolean slashes;

  static boolean isMissing(String value) {
    return MISSING.matcher(value).matches();
  }

  static boolean isBoolean(String value) {
    return BOOLEAN.matcher(value).matches();
  }

  /** Returns a number or date that was typed in the wide characters of East Asia as ASCII. */
  static String narrowed(String value) {
    return StringUtils.replaceChars(value, "０１２３４５６７８９．，－／：％", "0123456789.,-/:%");
  }

  static String unsigned(String value) {
    return value.startsWith("-") || value.startsWith("\u2212") ? value.substring(1) : value;
  }

  void add(String written) {
    String value = narrowed(written);
    if (++values <= MOST_COMPARED) {
      int slot = (value.hashCode() * 0x9e3779b9) >>> (Integer.SIZE - HASH_BITS);
      repeats += seen.get(slot) ? 1 : 0;
      seen.set(slot);
    }
    words += 1 + StringUtils.countMatches(value, ' ');
    Set<Numerals.Mark> readings = Numerals.readings(unsigned(value));
    if (!readings.isEmpty()) {
      numbers++;
      codes += CODE.matcher(value).matches() ? 1 : 0;
      if (readings.size() == 1) {
        marks.addAll(readings);
      }
    } else if (isMissing(value)) {
      missing++;
    } else if (isBoolean(value)) {
      booleans++;
    } else if (CellTerms.isFullIri(value) && !value.contains(" ")) {
      iris++;
    } else {
      addDate(value);
    }
  }

  private void addDate(String value) {
    Node byDay = Dates.read(value, true);
    Node byMonth = Dates.read(value, false);
    if (byDay == null && byMonth == null) {
      shortYears += Dates.hasShortYear(value) ? 1 : 0;
      return;
    }
    dates++;
    dayFirst |= byMonth == null;
    monthFirst |= byDay == null;
    if (byDay != null && byMonth != null && !byDay.equals(byMonth)) {
      eitherFirst = true;
      slashes |= !value.matches("\\d+\\..*");
    }
  }

  private boolean areMost(long count) {
    return 2 * count > values - missing;
  }

  ColumnKind kind() {
    if (areMost(numbers) && codes == 0) {
      return ColumnKind.NUMBER;
    }
    if (areMost(dates)) {
      return dateKind();
    }
    if (areMost(booleans)) {
      return ColumnKind.BOOLEAN;
    }
    if (words > MOST_WORDS_IN_A_NAME * values) {
      return ColumnKind.PROSE;
    }
    boolean repeating = repeats > 0 && repeats >= LEAST_REPEATED * Math.min(values, MOST_COMPARED);
    return repeating || areMost(iris) ? ColumnKind.RESOURCE : ColumnKind.TEXT;
  }

  /** Returns the order that the dates show. Where points part them, the day is first everywhere. */
  ColumnKind dateKind() {
    if (dayFirst != monthFirst) {
      return dayFirst ? ColumnKind.DMY : ColumnKind.MDY;
    }
    return eitherFirst && !slashes && !monthFirst ? ColumnKind.DMY : ColumnKind.DATE;
  }

  boolean hasShortYears() {
    return areMost(shortYears);
  }

  /** Returns the decimal marks that the numbers show. */
  Set<Numerals.Mark> marks() {
    return marks;
  }

  long values() {
    return values;
  }
}
