package org.specqp.tools.table;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.Strings;
import org.specqp.tools.table.TableRows.Row;

/** The first rows of a table, without its comments, and what they tell of its columns. */
record TableSample(List<Row> rows) {
  private static final Pattern FRACTION = Pattern.compile(".*([.,]\\d|[eE]-|%).*");
  private static final Pattern IRI = Pattern.compile("<.*>|[A-Za-z][\\w+.-]*:\\S+|/\\S+/\\S+");
  private static final Pattern FIELD_NAME =
      Pattern.compile("(^|[_ -])(?i:id|name|label|title)$|\\p{Ll}(Id|ID|Name|Label)$");
  private static final Pattern ID_NAME = Pattern.compile("(^|[_ :~-])(?i:id)$|\\p{Ll}(Id|ID)$");

  private static final Pattern DATE_NAME =
      Pattern.compile("(?i)(date|time|timestamp|year|month|day|_at)$");
  private static final Pattern SCORE_NAME =
      Pattern.compile("(?i)(score|weight|rating|confidence|relevance|probability)$");

  /** What stands where a number is missing or mistyped, and is hardly a column's title. */
  private static final Pattern BAD_NUMBER =
      Pattern.compile("(?iU)^\\W*(n/?a|nan|inf(inity)?|null|none)?$|^[#\\d]|\\d[.,]\\d|\\s\\d\\d");

  Row first() {
    return rows.get(0);
  }

  TableSample rest() {
    return new TableSample(rows.subList(1, rows.size()));
  }

  int width() {
    return rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
  }

  static boolean namesId(String title) {
    return ID_NAME.matcher(title).find();
  }

  static boolean namesIdOrDate(String title) {
    return namesId(title) || DATE_NAME.matcher(title).find();
  }

  private static boolean isNumber(String cell) {
    return Numerals.isNumber(Strings.CS.removeStart(cell, "-"));
  }

  List<String> values(int column) {
    return rows.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
  }

  private boolean all(int column, Predicate<String> test) {
    List<String> values = values(column);
    return !values.isEmpty() && values.stream().allMatch(test);
  }

  boolean hasNumbers(int column) {
    return all(column, TableSample::isNumber);
  }

  boolean hasMostlyNumbers(int column) {
    return values(column).stream().filter(TableSample::isNumber).count() * 2
        > values(column).size();
  }

  /** Tells whether a column has only numbers, and not only whole ones, which could be ids. */
  boolean hasFractions(int column) {
    return hasNumbers(column) && values(column).stream().anyMatch(FRACTION.asMatchPredicate());
  }

  /** Tells whether most names of the second column are also in the first, as in a list of edges. */
  boolean linksFirstTwoColumns() {
    Set<String> second = Set.copyOf(values(1));
    return !hasNumbers(1)
        && second.stream().filter(values(0)::contains).count() * 2 > second.size();
  }

  /** Tells whether the first row has the words of a header, or lacks the form of the others. */
  boolean startsWithHeader() {
    List<String> cells = first().cells();
    if (cells.stream().anyMatch(TableSample::isNumber)) {
      return false;
    }
    List<String> roles = Columns.rolesNamed(cells);
    if (cells.size() - Collections.frequency(roles, Columns.SKIP) >= 2) {
      return true;
    }
    TableSample below =
        new TableSample(rest().rows.stream().filter(row -> !row.cells().equals(cells)).toList());
    boolean unlike = false;
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i);
      List<String> values = below.values(i);
      if (values.contains(cell) || cell.contains("://") || cell.startsWith("<")) {
        return false;
      }
      unlike |= !cell.isEmpty() && below.differsFrom(cell, i);
    }
    return unlike;
  }

  /**
   * Tells whether it begins as "from, to" does, and no later row has that "to" as its predicate.
   */
  boolean isHeadedByTwoEnds() {
    return rows.size() > 2
        && first().cell(0).length() > 1
        && first().cell(1).length() > 1
        && Columns.rolesNamed(first().cells()).subList(0, 2).equals(List.of("subject", "object"))
        && !rest().values(1).contains(first().cell(1));
  }

  private boolean differsFrom(String cell, int column) {
    Predicate<String> isIri = IRI.asMatchPredicate();
    Predicate<String> hasDigit = text -> text.chars().anyMatch(Character::isDigit);
    return (hasNumbers(column) && !BAD_NUMBER.matcher(cell).find())
        || (FIELD_NAME.matcher(cell).find()
            && values(column).stream().noneMatch(FIELD_NAME.asPredicate()))
        || (rows.size() >= 2 && !isIri.test(cell) && all(column, isIri))
        || (rows.size() >= 5 && !hasDigit.test(cell) && all(column, hasDigit));
  }

  /**
   * Returns the column under this header that is the score beyond doubt, or -1: the only one that
   * is named so, or else the only one beside two ends, if it holds numbers and is no id or date.
   */
  int scoreColumn() {
    List<String> titles = first().cells();
    int named = Columns.rolesNamed(titles).indexOf("score");
    int[] scores =
        IntStream.range(0, titles.size())
            .filter(i -> SCORE_NAME.matcher(titles.get(i)).find() && rest().hasNumbers(i))
            .toArray();
    if (named >= 0 || scores.length == 1) {
      return named >= 0 ? named : scores[0];
    }
    return titles.size() == 3 && rest().hasNumbers(2) && !namesIdOrDate(titles.get(2)) ? 2 : -1;
  }
}
