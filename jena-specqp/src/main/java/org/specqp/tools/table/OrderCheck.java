package org.specqp.tools.table;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.specqp.BadInputException;
import org.specqp.tools.table.TableRows.Row;

/**
 * Looks for signs that a table with no known header is not in the usual order of subject,
 * predicate, object and score: in its first rows, and in how many names each column has.
 */
final class OrderCheck {
  private static final int MOST_NAMES = 100_000;

  private final ColumnAdvice advice;
  private final TableSample sample;
  private final Consumer<String> warnings;
  private final List<Set<String>> names =
      List.of(new HashSet<>(), new HashSet<>(), new HashSet<>());
  private boolean counting = true;

  OrderCheck(ColumnAdvice advice, Consumer<String> warnings) {
    this.advice = advice;
    this.sample = advice.sample();
    this.warnings = warnings;
  }

  /**
   * Refuses or doubts the first rows, and tells whether it said nothing.
   *
   * @param takesNumbers tells the predicates whose objects are values, and not names
   */
  boolean checkSample(Predicate<String> takesNumbers) {
    Row row = sample.first();
    if (sample.rows().stream().anyMatch(each -> takesNumbers.test(each.cell(1)))) {
      return true;
    }
    TableSample below = sample.rest();
    long numeric = IntStream.range(0, 3).filter(below::hasNumbers).count();
    boolean headed =
        sample.startsWithHeader()
            && (numeric >= 2
                || sample.isHeadedByTwoEnds()
                || row.cells().stream().filter(TableSample::namesId).count() >= 2
                || (numeric == 1
                    && (below.rows().size() >= 3
                        || below.hasFractions(2)
                        || Columns.resemblesHeader(row.cells()))));
    if (headed) {
      throw refusal("this row looks like a header, but not one that tells the columns");
    }
    if (sample.hasFractions(1) || (sample.hasFractions(2) && !sample.hasFractions(0))) {
      throw refusal("a column of scores is where names belong");
    }
    if (sample.hasNumbers(2) && sample.linksFirstTwoColumns()) {
      throw refusal("the first two columns have the same names, and the third has numbers");
    }
    boolean objects = sample.hasNumbers(2) && !sample.hasNumbers(0) && sample.width() == 3;
    if (objects || (sample.hasFractions(0) && !sample.hasNumbers(2))) {
      doubt("a column of numbers is read as names");
      return false;
    }
    return true;
  }

  void count(Row row) {
    for (int column = 0; counting && column < names.size(); column++) {
      if (names.get(column).size() < MOST_NAMES) {
        names.get(column).add(row.cell(column));
      }
    }
    if (counting && names.get(1).size() == MOST_NAMES) {
      finish();
    }
  }

  /** A graph has far fewer predicates than subjects or objects, unless it is about few things. */
  void finish() {
    int predicates = names.get(1).size();
    int fewest = names.get(0).size() <= names.get(2).size() ? 0 : 2;
    int others = names.get(fewest).size();
    // Even in a small table, predicates are seldom the names of the other end as well.
    boolean shared =
        counting
            && !sample.hasNumbers(1)
            && names.get(1).stream().filter(names.get(2 - fewest)::contains).count() * 4
                > predicates;
    if (counting
        && predicates > others
        && (shared || (predicates >= 8 && predicates >= 2 * others))) {
      String problem =
          String.format(
              Locale.ROOT,
              "the table would have %,d predicates but only %,d %s",
              predicates,
              others,
              fewest == 0 ? "subjects" : "objects");
      if (predicates >= 1000 && predicates >= 10 * others) {
        throw refusal(problem);
      }
      doubt(problem.replace("would have", "has"));
    }
    counting = false;
  }

  private BadInputException refusal(String problem) {
    return sample.first().place().error(problem + reading("would be") + advice.advice());
  }

  private void doubt(String problem) {
    warnings.accept(sample.first().place().say(problem + reading("is") + advice.advice()));
  }

  private String reading(String verb) {
    return "; this row " + verb + " read as " + ColumnAdvice.reading(sample.first(), Columns.ROLES);
  }
}
