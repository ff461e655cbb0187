package org.specqp.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.specqp.BadInputException;
import org.specqp.benchmarks.engine.Contender;
import org.specqp.benchmarks.report.Table;

/** One system's time for one query. */
record Measurement(Task task, Contender system, double millis, int runs, Outcome outcome) {
  record Task(String workload, int k, String query) {}

  enum Outcome {
    RIGHT,
    CUT_OFF,
    WRONG
  }

  static String toTsv(List<Measurement> measurements) {
    Table table = new Table("workload", "k", "query", "system", "millis", "runs", "outcome");
    for (Measurement m : measurements) {
      String outcome = m.outcome.name().toLowerCase(Locale.ROOT);
      table.add(m.task.workload, m.task.k, m.task.query, m.system, m.millis, m.runs, outcome);
    }
    return table.tsv();
  }

  static List<Measurement> read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<Measurement> measurements = new ArrayList<>();
    for (int i = 1; i < lines.size(); i++) {
      String[] cells = lines.get(i).split("\t", -1);
      try {
        measurements.add(
            new Measurement(
                new Task(cells[0], Integer.parseInt(cells[1]), cells[2]),
                Contender.valueOf(cells[3].toUpperCase(Locale.ROOT)),
                Double.parseDouble(cells[4]),
                Integer.parseInt(cells[5]),
                Outcome.valueOf(cells[6].toUpperCase(Locale.ROOT))));
      } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
        throw new BadInputException(file + ", line " + (i + 1) + ": not a row of compare.tsv", e);
      }
    }
    return measurements;
  }
}
