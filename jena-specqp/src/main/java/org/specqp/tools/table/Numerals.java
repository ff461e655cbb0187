package org.specqp.tools.table;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;
import org.specqp.tools.file.Place;

/**
 * Reads the numbers of one table. "1,234" is about one or about a thousand, so such a number
 * follows the table's other numbers, and is refused where they do not settle it.
 */
public final class Numerals {
  /** A decimal mark, with the numbers that are well formed under it. */
  public enum Mark {
    POINT('.', ","),
    COMMA(',', ".");

    private final char symbol;
    private final Pattern form;

    Mark(char symbol, String grouping) {
      this.symbol = symbol;
      String whole = "[1-9]\\d{0,2}([" + grouping + " '\u2019\u00a0\u202f]\\d{3})++|\\d*";
      this.form =
          Pattern.compile(
              "\\+?(?=["
                  + symbol
                  + "]?\\d)("
                  + whole
                  + ")(["
                  + symbol
                  + "]\\d*)?([eE][+-]?\\d{1,3})?\\h?%?");
    }
  }

  private static final BigDecimal LARGEST_INTEGER = BigDecimal.valueOf(Long.MAX_VALUE);
  private static final int LONGEST = 1000;
  private static final int MOST_RECENT = 1 << 12;
  private static final Pattern NOT_DIGIT = Pattern.compile("[^0-9eE+-]");

  private final String noun;
  private final Supplier<Set<Mark>> survey;
  private final boolean semicolons;
  private final Map<String, Node> recent = new HashMap<>();
  private @Nullable Set<Mark> marksInTable;

  /** The survey reads the whole table for the marks in use; few tables need it. */
  public Numerals(String noun, Supplier<Set<Mark>> survey, boolean semicolons) {
    this.noun = noun;
    this.survey = survey;
    this.semicolons = semicolons;
  }

  /** Returns the decimal marks under which the text is a number. */
  static Set<Mark> readings(String text) {
    Set<Mark> marks = EnumSet.noneOf(Mark.class);
    for (Mark mark : Mark.values()) {
      if (text.length() <= LONGEST && mark.form.matcher(text).matches()) {
        marks.add(mark);
      }
    }
    return marks;
  }

  static boolean isNumber(String text) {
    return !readings(text).isEmpty();
  }

  /** Returns the XSD number, 0 or more, that a cell spells, or null if it spells none. */
  public @Nullable Node number(String text, Place place) {
    if (recent.size() == MOST_RECENT) {
      recent.clear();
    }
    return recent.computeIfAbsent(text, absent -> parse(text, place));
  }

  private @Nullable Node parse(String text, Place place) {
    Set<Mark> marks = readings(text);
    if (marks.isEmpty()) {
      return null;
    }
    boolean ambiguous = marks.size() > 1 && (text.contains(",") || text.contains("."));
    Mark mark = ambiguous ? settle(text, place) : marks.iterator().next();
    int split = text.indexOf(mark.symbol);
    String plain =
        split < 0
            ? digits(text)
            : digits(text.substring(0, split)) + "." + digits(text.substring(split + 1));
    BigDecimal value = new BigDecimal(plain).movePointLeft(text.endsWith("%") ? 2 : 0);
    // TDB2 would read a larger integer back as another number.
    if (value.compareTo(LARGEST_INTEGER) > 0) {
      return NodeFactory.createLiteralDT(
          value.stripTrailingZeros().toString(), XSDDatatype.XSDdouble);
    }
    return NodeFactory.createLiteralDT(
        value.toPlainString(), value.scale() > 0 ? XSDDatatype.XSDdecimal : XSDDatatype.XSDinteger);
  }

  private static String digits(String text) {
    return NOT_DIGIT.matcher(text).replaceAll("");
  }

  private Mark settle(String text, Place place) {
    if (marksInTable == null) {
      marksInTable = survey.get();
    }
    if (marksInTable.size() == 1) {
      return marksInTable.iterator().next();
    }
    // Semicolons are the sign of a locale in which a point groups thousands.
    if (marksInTable.isEmpty() && text.contains(".") && !semicolons) {
      return Mark.POINT;
    }
    throw place.error(
        String.format(
            "the %s %s is ambiguous: its mark may be a decimal one or group thousands;"
                + " write it as %s0 or as %s",
            noun, text, text.replace(',', '.'), digits(text)));
  }
}
