package org.specqp.tools.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.store.Scores;
import org.specqp.tools.file.BadLines;
import org.specqp.tools.file.FileBytes;
import org.specqp.tools.file.Place;
import org.specqp.tools.file.RdfFiles;
import org.specqp.tools.table.TableRows.Row;

/** Tells the data of a table from its titles, comments and headers. */
final class TableLayout {
  private static final int MAX_FULL_TITLES = 5;

  /** The column in which SSSOM denies a row. */
  private static final String MODIFIER = "predicatemodifier";

  private static final String TO_COMMENT = "start it with \"# \"";

  private final ReadOptions options;
  private final Predicate<String> takesNumbers;
  private final RdfFiles.Sink sink;
  private final BadLines badLines;
  private final BiConsumer<Row, Columns> data;
  private Columns columns = Columns.WITHOUT_HEADER;
  private List<String> header = List.of();
  private boolean given;
  private boolean warnedOfHash;
  private int modifier = -1;
  private long denied;
  private @Nullable OrderCheck order;

  /**
   * Makes a reader that passes on each row of data, with the columns that the options or the header
   * above it give. It gives the sink only warnings and notes.
   *
   * @param takesNumbers tells the predicates whose objects are values, and not names
   */
  TableLayout(
      ReadOptions options,
      Predicate<String> takesNumbers,
      RdfFiles.Sink sink,
      BadLines badLines,
      BiConsumer<Row, Columns> data) {
    this.badLines = badLines;
    this.options = options;
    this.takesNumbers = takesNumbers;
    this.sink = sink;
    this.data = data;
  }

  void read(Dialect dialect) {
    try (TableRows rows = dialect.open(badLines)) {
      List<Row> first = rows.sample();
      List<String> roles = givenRoles(first);
      (roles.isEmpty() ? afterHeading(first) : afterHeading(first, roles)).forEach(this::accept);
      for (Row row = rows.next(); row != null; row = rows.next()) {
        accept(row);
      }
    } catch (IOException e) {
      throw FileBytes.unreadable(dialect.file().name(), e);
    }
    if (order != null) {
      order.finish();
    }
    if (denied > 0) {
      sink.note(
          String.format(
              Locale.ROOT, "%s: rows left out as marked Not: %,d", dialect.file().name(), denied));
    }
  }

  /** Returns the roles that the options give, or that follow from a predicate for the table. */
  private List<String> givenRoles(List<Row> sample) {
    TableSample rows =
        new TableSample(
            sample.stream().filter(row -> !row.isComment() && row.filled() > 1).toList());
    if (!options.columns().isEmpty() || options.tablePredicate() == null || rows.rows().isEmpty()) {
      return options.columns();
    }
    boolean headed = rows.startsWithHeader();
    List<String> named = headed ? Columns.rolesNamed(rows.first().cells()) : List.of();
    if (!named.contains("predicate")) {
      if (named.contains("subject") && named.contains("object")) {
        return withScore(rows, named);
      }
      if (rows.width() == 2
          || (rows.width() == 3 && (headed ? rows.rest() : rows).hasMostlyNumbers(2))) {
        return List.of("subject", "object", "score").subList(0, rows.width());
      }
    }
    warn(
        rows.first(),
        "--table-predicate is not used, since the table seems to have predicates; if it has none,"
            + " give --columns");
    return List.of();
  }

  /** Adds to the roles that a header names the score that it leaves no doubt of. */
  private List<String> withScore(TableSample rows, List<String> named) {
    List<String> roles = new ArrayList<>(named);
    int score = rows.scoreColumn();
    if (score >= 0 && roles.get(score).equals(Columns.SKIP)) {
      roles.set(score, "score");
    }
    List<String> unread =
        Columns.of(roles).unused(rows.first().cells()).stream().map(rows.first()::cell).toList();
    if (!unread.isEmpty()) {
      warn(
          rows.first(),
          "columns not read: " + String.join(", ", unread) + "; to choose others, give --columns");
    }
    return roles;
  }

  /** Takes the columns from a list of roles, and returns the rows below any titles and header. */
  private List<Row> afterHeading(List<Row> sample, List<String> roles) {
    given = true;
    columns = Columns.of(roles);
    List<Row> rows = sample.stream().filter(row -> !row.isComment()).toList();
    int start = afterTitles(rows);
    for (int i = start; i < Math.min(rows.size(), start + MAX_FULL_TITLES); i++) {
      TableSample from = new TableSample(rows.subList(i, rows.size()));
      List<Row> above = rows.subList(start, i);
      if (from.startsWithHeader() && (above.isEmpty() || areTitles(above, from.first()))) {
        above.forEach(this::skipTitle);
        useGivenHeader(from.first());
        start = i + 1;
        break;
      }
    }
    doubtEnds(new TableSample(rows.subList(start, rows.size())), roles);
    List<Row> heading = rows.subList(0, start);
    return sample.stream().filter(row -> !heading.contains(row)).toList();
  }

  private void doubtEnds(TableSample body, List<String> roles) {
    Node predicate = options.tablePredicate();
    boolean labels = predicate != null && CellTerms.takesText(predicate);
    if ((body.hasFractions(columns.subject()) && !body.hasFractions(columns.object()))
        || (labels && body.hasNumbers(columns.object()) && !body.hasNumbers(columns.subject()))) {
      warn(
          body.first(),
          "read as "
              + ColumnAdvice.reading(body.first(), roles)
              + "; if the columns are in another order, give that with --columns");
    }
  }

  private static int modifierIn(List<String> header) {
    return header.stream().map(title -> title.replaceAll("[ _-]", "")).toList().indexOf(MODIFIER);
  }

  private void useGivenHeader(Row row) {
    header = lowerCase(row);
    modifier = modifierIn(header);
    sink.note(row.place().say("passed over as the header: " + String.join(", ", row.cells())));
    if (row.cells().size() > columns.width()) {
      List<String> unread = row.cells().subList(columns.width(), row.cells().size());
      warn(row, "columns not read: " + String.join(", ", unread));
      columns = columns.withWidth(row.cells().size());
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
              : named(row, rows.subList(i + 1, rows.size())) != null;
      if (isHeader) {
        above.forEach(this::skipTitle);
        useHeader(row, rows.subList(i + 1, rows.size()));
        return i + 1;
      }
      mayBeData |= i > 0 && row.filled() >= 3 && rows.get(i - 1).filled() >= 3;
    }
    return 0;
  }

  private @Nullable Columns named(Row row, List<Row> below) {
    TableSample rows = new TableSample(Stream.concat(Stream.of(row), below.stream()).toList());
    return Columns.named(
        row.cells(), problem -> new ColumnAdvice(rows, options).refusal(row.place(), problem));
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
    if (rows.isEmpty()) {
      return;
    }
    Row row = rows.get(0);
    ColumnAdvice advice = new ColumnAdvice(new TableSample(rows), options);
    checkWidth(advice);
    if (row.filled() < 3) {
      return;
    }
    if (!row.cell(3).isEmpty() && !hasScore(row, columns)) {
      throw advice.refusal(
          row.place(),
          ColumnAdvice.quoted(row.cell(3)) + " is not a score (" + Scores.ADVICE + ")");
    }
    order = new OrderCheck(advice, sink::warning);
    if (!order.checkSample(takesNumbers) || hasScore(row, columns) || rows.size() == 1) {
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

  private void checkWidth(ColumnAdvice advice) {
    TableSample rows = advice.sample();
    Place place = rows.first().place();
    if (rows.width() == 1) {
      List<Row> words =
          rows.rows().stream()
              .map(
                  row ->
                      new Row(
                          List.of(StringUtils.split(row.cell(0), ' ')), row.place(), row.text()))
              .toList();
      if (words.stream().map(Row::filled).distinct().count() == 1 && words.get(0).filled() > 1) {
        throw new ColumnAdvice(new TableSample(words), options)
            .refusal(place, "only one cell, unless spaces separate the columns");
      }
    } else if (rows.width() == 2) {
      throw advice.refusal(place, "the table has only two columns, so its predicate is missing");
    } else if (rows.first().cells().size() > columns.width()) {
      throw advice.refusal(place, TableFile.tooManyCells(rows.first(), columns));
    }
  }

  private static boolean hasScore(Row row, Columns columns) {
    return Numerals.isNumber(row.cell(columns.score()));
  }

  private void useHeader(Row row, List<Row> sample) {
    Columns named = Objects.requireNonNull(named(row, sample));
    order = null;
    modifier = modifierIn(lowerCase(row));
    if (Columns.idSpaces(row.cells()).size() > 1) {
      warn(row, "ID spaces are not told apart, so equal ids in the two columns are one node");
    }
    header = lowerCase(row);
    columns = named;
    List<Integer> others = named.unused(row.cells());
    others.remove(Integer.valueOf(modifier));
    String titles = String.join(", ", others.stream().map(row::cell).toList());
    // One more column of numbers, such as "retweets", is most likely meant as the score.
    if (named.score() < 0
        && others.size() == 1
        && !TableSample.namesIdOrDate(row.cell(others.get(0)))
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
      if (row.cell(modifier).equalsIgnoreCase("Not")) {
        denied++;
        return;
      }
      if (order != null) {
        order.count(row);
      }
      try {
        if (!row.cell(modifier).isEmpty()) {
          throw row.place()
              .error(
                  "the predicate_modifier is Not or empty, and not "
                      + ColumnAdvice.quoted(row.cell(modifier)));
        }
        data.accept(row, columns);
      } catch (BadInputException e) {
        badLines.reject(e, row.text());
      }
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
      modifier = modifierIn(words);
      header = words;
      return true;
    }
    if (given || !Columns.spellsOutTriple(words) || hasScore(row, columns)) {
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
    sink.warning(row.place().say(message));
  }
}
