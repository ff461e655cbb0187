package org.specqp.benchmarks.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Rows of text, written as Markdown or as TSV. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... header) {
    rows.add(List.of(header));
  }

  public void add(Object... cells) {
    if (cells.length != rows.get(0).size()) {
      throw new IllegalArgumentException(Arrays.toString(cells) + " does not fit " + rows.get(0));
    }
    rows.add(Arrays.stream(cells).map(cell -> cell.toString().replaceAll("\\s", " ")).toList());
  }

  public String markdown() {
    List<List<String>> lines = new ArrayList<>(rows);
    lines.add(1, Collections.nCopies(rows.get(0).size(), "---"));
    return lines.stream()
        .map(
            row -> row.stream().map(Table::escape).collect(Collectors.joining(" | ", "| ", " |\n")))
        .collect(Collectors.joining());
  }

  public String tsv() {
    return rows.stream().map(row -> String.join("\t", row) + "\n").collect(Collectors.joining());
  }

  private static String escape(String cell) {
    return cell.replaceAll("[\\\\|<*`\\[]", "\\\\$0");
  }
}
