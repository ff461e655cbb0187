package org.specqp.input;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.specqp.input.TableRows.Dialect;
import org.specqp.input.TableRows.Row;
import org.specqp.store.Scores;

/** Tells the data of a table from its titles, comments and headers. */
final class TableLayout {
  private static final int MAX_FULL_TITLES = 5;
  private static final String TO_COMMENT = "start it with \"# \"";

  private final Consumer<String> warnings;
  private final BiConsumer<Row, Columns> data;
  private Columns columns = Columns.WITHOUT_HEADER;
  private List<String> header = List.of();
  private boolean warnedOfHash;

  private TableLayout(Consumer<String> warnings, BiConsumer<Row, Columns> data) {
    this.warnings = warnings;
    this.data = data;
  }

  /** Passes on each row of data, with the columns that the header above it gives. */
  static void read(Dialect dialect, Consumer<String> warnings, BiConsumer<Row, Columns> data) {
    TableLayout layout = new TableLayout(warnings, data);
    try (TableRows rows = dialect.open()) {
      List<Row> first = rows.take(TableRows.SAMPLE_ROWS);
      layout.afterHeading(first).forEach(layout::accept);
      for (Row row = rows.next(); row != null; row = rows.next()) {
        layout.accept(row);
      }
    } catch (IOException e) {
      throw FileBytes.unreadable(dialect.file().toString(), e);
    }
  }

  /** Takes the columns from the header, and returns the rows that are neither it nor titles. */
  private List<Row> afterHeading(List<Row> sample) {
    List<Row> rows = sample.stream().filter(row -> !row.isComment()).toList();
    int start = afterHeader(rows);
    if (start == 0) {
      start = afterTitles(rows);
      List<Row> body = rows.subList(start, rows.size());
      sample.stream()
          .takeWhile(row -> row.isComment() || row.filled() == 1)
          .filter(row -> Columns.namesTriple(row.cells()))
          .reduce((earlier, later) -> later)
          .ifPresentOrElse(comment -> useHeader(comment, body), () -> checkFirstRow(body));
    }
    List<Row> heading = rows.subList(0, start);
    return sample.stream().filter(row -> !heading.contains(row)).toList();
  }

  /** Returns how many rows the titles and the header take, or 0 if there is no header. */
  private int afterHeader(List<Row> rows) {
    boolean mayBeData = false;
    for (int i = 0; i < rows.size() && !hasScore(rows.get(i), Columns.WITHOUT_HEADER); i++) {
      Row row = rows.get(i);
      List<Row> above = rows.subList(0, i);
      // A title may have commas in it, but several full rows are data unless a wider header
      // follows.
      boolean isHeader =
          mayBeData
              ? Columns.namesTriple(row.cells()) && areTitles(above, row)
              : Columns.named(row.cells(), row.place()) != null;
      if (isHeader) {
        above.forEach(this::skipTitle);
        useHeader(row, rows.subList(i + 1, rows.size()));
        return i + 1;
      }
      mayBeData |= i > 0 && row.filled() >= 3 && rows.get(i - 1).filled() >= 3;
    }
    return 0;
  }

  private static boolean areTitles(List<Row> rows, Row header) {
    return rows.stream().allMatch(row -> row.filled() < header.filled())
        && rows.stream().filter(row -> row.filled() >= 3).count() <= MAX_FULL_TITLES;
  }

  private int afterTitles(List<Row> rows) {
    List<Row> titles = rows.stream().takeWhile(row -> row.filled() == 1).toList();
    if (titles.size() == rows.size()) {
      return 0;
    }
    titles.forEach(this::skipTitle);
    return titles.size();
  }

  private void skipTitle(Row row) {
    warn(row, "skipped as a title: " + String.join(" ", row.cells()));
  }

  /** In a table without a header, the first row may be a title or header that went unnoticed. */
  private void checkFirstRow(List<Row> rows) {
    if (rows.isEmpty() || rows.get(0).filled() < 3) {
      return;
    }
    Row row = rows.get(0);
    if (!row.cell(3).isEmpty() && !hasScore(row, columns)) {
      throw row.place()
          .error(
              String.format(
                  "\"%s\" is not a score (%s); if this row is a header, or the columns are in"
                      + " another order, %s",
                  row.cell(3), Scores.ADVICE, Columns.ADVICE));
    }
    if (hasScore(row, columns) || rows.size() == 1) {
      return;
    }
    List<Row> others = rows.subList(1, rows.size());
    if (Columns.resemblesHeader(row.cells())) {
      warn(row, "read as a triple; if it is a header, " + Columns.ADVICE);
    } else if (others.stream().allMatch(other -> hasScore(other, columns))
        || (row.cell(1).contains(" ")
            && others.stream().noneMatch(other -> other.cell(1).contains(" ")))) {
      warn(row, "read as a triple, but unlike the rows below; if it is a title, " + TO_COMMENT);
    }
  }

  private static boolean hasScore(Row row, Columns columns) {
    return Numerals.isNumber(row.cell(columns.score()));
  }

  private void useHeader(Row row, List<Row> sample) {
    Columns named = Objects.requireNonNull(Columns.named(row.cells(), row.place()));
    header = lowerCase(row);
    columns = named;
    List<Integer> others = named.unused(row.cells());
    String titles = String.join(", ", others.stream().map(row::cell).toList());
    // One more column of numbers, such as "retweets", is most likely meant as the score.
    if (named.score() < 0
        && others.size() == 1
        && sample.stream().anyMatch(below -> Numerals.isNumber(below.cell(others.get(0))))) {
      columns = named.withScore(others.get(0));
      warn(row, "the column " + titles + " is read as the score; if it is not, remove it");
    } else if (!others.isEmpty()) {
      String advice = named.score() < 0 ? "; if one of them holds scores, name it score" : "";
      warn(row, "columns not read: " + titles + advice);
    }
  }

  private void accept(Row row) {
    if (row.isComment()) {
      skipComment(row);
    } else if (!isLaterHeader(row)) {
      if (!warnedOfHash && row.cell(0).startsWith("#")) {
        warnedOfHash = true;
        warn(
            row,
            "this row and others that start like "
                + row.cell(0)
                + " are read as data; to make one a comment, "
                + TO_COMMENT);
      }
      data.accept(row, columns);
    }
  }

  private void skipComment(Row row) {
    if (row.cells().stream().anyMatch(TableRows::hasLineBreak)) {
      warn(row, "a quote in this comment makes the next lines a part of it; remove the quote");
    } else if (row.filled() >= 4 && hasScore(row, columns)) {
      warn(row, "skipped as a comment; if it is data, put <> around its first cell");
    }
  }

  /** Follows the headers of tables that were joined into one file. */
  private boolean isLaterHeader(Row row) {
    List<String> words = lowerCase(row);
    if (words.equals(header)) {
      return true;
    }
    if (words.size() == header.size() && header.containsAll(words) && words.containsAll(header)) {
      warn(row, "the header comes again in another order, which the rows below are read in");
      columns = columns.moved(header, words);
      header = words;
      return true;
    }
    if (!Columns.spellsOutTriple(words) || hasScore(row, columns)) {
      return false;
    }
    String above =
        header.isEmpty()
            ? "; the rows above are read as data, so if one is a title, " + TO_COMMENT
            : "";
    warn(row, "read as the header of the rows below" + above);
    useHeader(row, List.of());
    return true;
  }

  private static List<String> lowerCase(Row row) {
    return row.cells().stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
  }

  private void warn(Row row, String message) {
    warnings.accept(row.place().say(message));
  }
}
