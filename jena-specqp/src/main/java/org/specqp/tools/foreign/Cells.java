package org.specqp.tools.foreign;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.specqp.tools.file.Place;
import org.specqp.tools.table.ForeignText;

/** Splits rows into cells, with or without the quotes that a spreadsheet adds. */
final class Cells {
  private static final int MOST_LINES_IN_A_CELL = 100;
  private static final String UNCLOSED =
      "a cell starts with a quote that is not closed; put the cell in quotes, and double those in it";

  private Cells() {}

  /**
   * Splits at tabs alone, for tools that never quote a cell but may write a quoted literal in one.
   */
  static List<String> ofTabs(String line) {
    List<String> cells = new ArrayList<>();
    for (String cell : line.split("\t", -1)) {
      String text = cell.replace('\u00a0', ' ').strip();
      String inner =
          text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
              ? text.substring(1, text.length() - 1)
              : text;
      cells.add(
          inner.replace("\"\"", "").contains("\"") || inner.length() == text.length()
              ? text
              : inner.replace("\"\"", "\"").strip());
    }
    return cells;
  }

  /** Splits a row that starts with this line, and reads on while a quoted cell is open. */
  static List<String> ofRow(String line, char delimiter, ForeignText text) {
    Place start = text.place();
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setTrailingData(true)
            .setTrim(true)
            .get();
    StringBuilder row = new StringBuilder(line);
    while (true) {
      try (CSVParser parser = CSVParser.parse(row.toString(), format)) {
        List<String> cells = parser.iterator().next().toList();
        if (delimiter == '\t'
            && cells.stream().anyMatch(cell -> cell.contains("\n") && cell.contains("\t"))) {
          throw start.error(UNCLOSED);
        }
        return cells;
      } catch (IOException | UncheckedIOException e) {
        String next = text.nextLine();
        if (next == null || text.place().line() - start.line() > MOST_LINES_IN_A_CELL) {
          throw start.error(UNCLOSED, e);
        }
        row.append('\n').append(next);
      }
    }
  }
}
