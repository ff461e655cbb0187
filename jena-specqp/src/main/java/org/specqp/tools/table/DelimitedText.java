package org.specqp.tools.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.tools.file.Place;
import org.specqp.tools.file.StrictReader;

/** Splits CSV, TSV and the like into cells. */
final class DelimitedText implements TableRows.Source {
  private final Dialect dialect;
  private final boolean tabs;
  private final StrictReader text;
  private final CSVFormat csv;
  private final @Nullable KeptLines kept;
  private CSVParser parser;
  private Iterator<CSVRecord> records;
  private long line;
  private long linesBeforeParser;
  private String rowText = "";

  DelimitedText(Dialect dialect) throws IOException {
    this.dialect = dialect;
    this.tabs = dialect.delimiter().equals(Dialect.TAB);
    CSVFormat.Builder format =
        CSVFormat.RFC4180.builder().setDelimiter(dialect.delimiter()).setIgnoreEmptyLines(false);
    // Tab-separated files mostly leave quotes as they are, so those are looked at cell by cell.
    if (tabs) {
      format.setQuote(null);
    } else if (!dialect.delimiter().equals(Dialect.SPACE)) {
      format.setIgnoreSurroundingSpaces(true);
    }
    text = new StrictReader(dialect.file().open(), dialect.file().name(), dialect.charset());
    csv = format.get();
    kept = dialect.skipsBadLines() ? new KeptLines(text.marking()) : null;
    parser = csv.parse(kept == null ? new BufferedReader(text) : kept);
    records = parser.iterator();
  }

  @Override
  public @Nullable List<String> next() throws IOException {
    line = linesBeforeParser + parser.getCurrentLineNumber() + 1;
    text.release(line);
    if (kept == null) {
      return cells();
    }
    kept.beginAt(line);
    List<String> cells;
    try {
      cells = cells();
    } catch (TableRows.BadRowException e) {
      rowText = kept.textThrough(line);
      kept.restart();
      linesBeforeParser = line;
      parser = csv.parse(kept);
      records = parser.iterator();
      throw e;
    }
    rowText = kept.textThrough(linesBeforeParser + parser.getCurrentLineNumber());
    try {
      text.requireValid(rowText, place());
    } catch (BadInputException e) {
      throw new TableRows.BadRowException(e);
    }
    return cells;
  }

  @Override
  public String text() {
    return rowText;
  }

  private @Nullable List<String> cells() {
    List<String> cells = record();
    if (cells != null && tabs) {
      unquote(cells);
    } else if (cells != null && dialect.delimiter().equals(Dialect.SPACE)) {
      cells.removeIf(String::isEmpty);
      if (!cells.isEmpty() && cells.get(0).matches("#+")) {
        return new ArrayList<>(List.of(String.join(" ", cells)));
      }
    }
    return cells;
  }

  private @Nullable List<String> record() {
    try {
      return records.hasNext() ? new ArrayList<>(Arrays.asList(records.next().values())) : null;
    } catch (UncheckedIOException e) {
      throw e.getCause() instanceof CSVException
          ? new TableRows.BadRowException(
              place()
                  .error("a quoted cell must end with its quote, and double any quote inside", e))
          : e;
    }
  }

  private void unquote(List<String> cells) {
    // After a term in N-Triples syntax, quotes mark a literal and are not a spreadsheet's.
    boolean terms = false;
    for (int i = 0; i < cells.size() && !terms; i++) {
      String cell = TableRows.trimmed(cells.get(i));
      terms = cell.startsWith("_:") || (cell.startsWith("<") && (i == 0 || cell.endsWith(">")));
      if (cell.startsWith("\"") && (!dialect.literalQuotes() || cell.startsWith("\"\"\""))) {
        if (closingQuote(cell, 1) < 0) {
          cell = joinQuoted(cells, i);
        }
        if (cell.endsWith("\"")) {
          cells.set(i, cell.substring(1, cell.length() - 1).replace("\"\"", "\""));
        }
      }
    }
  }

  /** Takes into a cell the tabs and lines up to its closing quote, and returns it. */
  private String joinQuoted(List<String> cells, int column) {
    String opening = TableRows.trimmed(cells.get(column));
    StringBuilder cell = new StringBuilder(StringUtils.stripStart(cells.get(column), null));
    Deque<String> rest = new ArrayDeque<>(cells.subList(column + 1, cells.size()));
    for (String piece = ""; closingQuote(piece, 0) < 0; cell.append(piece)) {
      cell.append(rest.isEmpty() ? '\n' : '\t');
      List<String> more = rest.isEmpty() ? record() : List.of();
      if (more == null) {
        throw unclosed(opening);
      }
      rest.addAll(more);
      piece = rest.isEmpty() ? "" : rest.remove();
      int quote = closingQuote(piece, 0);
      if (quote >= 0 && !TableRows.trimmed(piece.substring(quote + 1)).isEmpty()) {
        throw unclosed(opening);
      }
    }
    cells.subList(column + 1, cells.size()).clear();
    cells.addAll(rest);
    return TableRows.trimmed(cell.toString());
  }

  /** Returns the place of the first quote that is not doubled, or -1. */
  private static int closingQuote(String piece, int from) {
    int quote = piece.indexOf('"', from);
    while (quote >= 0 && piece.startsWith("\"", quote + 1)) {
      quote = piece.indexOf('"', quote + 2);
    }
    return quote;
  }

  private TableRows.BadRowException unclosed(String opening) {
    return new TableRows.BadRowException(
        place()
            .error(
                "the quote that opens "
                    + StringUtils.abbreviate(opening, 60)
                    + " is not closed at the end of a cell; close it, and double any quote inside"));
  }

  private Place place() {
    return new Place(dialect.file().name(), line);
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
