package org.specqp.tools.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.tools.file.BadLines;
import org.specqp.tools.file.Place;

/** The rows of a table that hold anything, as trimmed cells without their quotes. */
final class TableRows implements Closeable {
  /** The cells of a row, up to the last that is not empty, and its text if that is kept. */
  record Row(List<String> cells, Place place, String text) {
    String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    int filled() {
      return cells.size() - Collections.frequency(cells, "");
    }

    /** Without a space after its #, a full row may be about a hashtag. Excel writes "sep=;". */
    boolean isComment() {
      String first = cell(0);
      return (first.startsWith("#") || first.startsWith("sep="))
          && (filled() < 3 || COMMENT.matcher(first).lookingAt());
    }
  }

  /** Text or a sheet, as cells. */
  interface Source extends Closeable {
    /** Returns the next row's cells in a list of their own, or null at the end. */
    @Nullable List<String> next() throws IOException;

    /** Returns the line on which the row that was returned last begins. */
    long line();

    /** Returns the last row as it was written, also a bad one, if bad lines are skipped. */
    String text();
  }

  /** A source's problem with one row, after which it can go on. */
  static final class BadRowException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final BadInputException problem;

    BadRowException(BadInputException problem) {
      super(problem);
      this.problem = problem;
    }
  }

  static final int SAMPLE_ROWS = 50;

  private static final int MOST_COMMENTS = 10_000;
  private static final Pattern COMMENT = Pattern.compile("#+\\h");

  // With the no-break and zero-width spaces of web pages, and the padding of older exports.
  private static final String SPACES = " \t\r\n\u00a0\u202f\u200b\ufeff\u001a\0";

  private final Source source;
  private final String name;
  private final BadLines badLines;

  TableRows(Source source, String name, BadLines badLines) {
    this.badLines = badLines;
    this.source = source;
    this.name = name;
  }

  static boolean hasLineBreak(String cell) {
    return cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0;
  }

  static String trimmed(String cell) {
    return StringUtils.strip(cell, SPACES);
  }

  /** Returns the first rows, and the comments among them. */
  List<Row> sample() throws IOException {
    List<Row> rows = new ArrayList<>();
    int others = 0;
    for (Row row; others < SAMPLE_ROWS && rows.size() < MOST_COMMENTS && (row = next()) != null; ) {
      rows.add(row);
      others += row.isComment() ? 0 : 1;
    }
    return rows;
  }

  /** Returns the next row, or null at the end. */
  @Nullable Row next() throws IOException {
    for (List<String> cells; (cells = nextCells()) != null; ) {
      cells.replaceAll(TableRows::trimmed);
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      if (!cells.isEmpty()) {
        return new Row(cells, new Place(name, source.line()), source.text());
      }
    }
    return null;
  }

  private @Nullable List<String> nextCells() throws IOException {
    while (true) {
      try {
        return source.next();
      } catch (BadRowException e) {
        badLines.reject(e.problem, source.text());
      }
    }
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
