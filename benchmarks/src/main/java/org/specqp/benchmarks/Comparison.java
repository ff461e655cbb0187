package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.NONE;
import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.rounded;
import static org.specqp.benchmarks.report.Numbers.times;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.specqp.benchmarks.Measurement.Outcome;
import org.specqp.benchmarks.engine.Contender;
import org.specqp.benchmarks.report.BarChart;
import org.specqp.benchmarks.report.Table;

/** Sums up measurements in one table and one chart. A later one replaces an earlier one. */
final class Comparison {
  private static final List<Contender> PEERS =
      List.of(Contender.JENA, Contender.DUCKDB, Contender.LUCENE);

  private record Row(String workload, int k) {}

  private record Key(String query, Contender system) {}

  private record SpeedUp(String query, double ratio) {}

  private final Map<Row, Map<Key, Measurement>> rows = new LinkedHashMap<>();

  Comparison(List<Measurement> measurements) {
    for (Measurement m : measurements) {
      rows.computeIfAbsent(new Row(m.task().workload(), m.task().k()), r -> new LinkedHashMap<>())
          .put(new Key(m.task().query(), m.system()), m);
    }
  }

  void report(Output output) throws IOException {
    output.print(markdown());
    output.save("compare.svg", chart());
  }

  String markdown() {
    Table table =
        new Table(
            "Workload",
            "k",
            "Queries",
            "Spec-QP",
            "Over stock TDB2",
            "Over DuckDB",
            "Over Lucene",
            "Parsed",
            "Parsed, over Lucene",
            "Worst over DuckDB",
            "Queries that a peer wins");
    StringBuilder notes = new StringBuilder();
    rows.forEach(
        (row, cells) -> {
          long queries = cells.keySet().stream().map(Key::query).distinct().count();
          table.add(
              row.workload,
              row.k,
              queries,
              time(cells, Contender.SPECQP),
              peer(cells, Contender.JENA),
              peer(cells, Contender.DUCKDB),
              peer(cells, Contender.LUCENE),
              time(cells, Contender.PARSED),
              times(
                  geometricMean(
                      speedUps(cells, Contender.PARSED, Contender.LUCENE), SpeedUp::ratio)),
              speedUps(cells, Contender.DUCKDB).stream()
                  .min(Comparator.comparingDouble(SpeedUp::ratio))
                  .map(worst -> times(worst.ratio) + " (" + worst.query + ")")
                  .orElse(NONE),
              wins(cells));
          for (Contender system : Contender.values()) {
            notes.append(note(row, system, of(cells, system), queries));
          }
        });
    return table.markdown()
        + "\nGeometric means: Spec-QP's time, and its speed-up over each peer (the peer's time).\n"
        + notes;
  }

  private static String note(Row row, Contender system, List<Measurement> own, long queries) {
    List<Measurement> cut = own.stream().filter(m -> m.outcome() == Outcome.CUT_OFF).toList();
    long wrong = own.stream().filter(m -> m.outcome() == Outcome.WRONG).count();
    String start = "- " + system.title() + " on " + row.workload + ", k = " + row.k + ": ";
    StringJoiner note = new StringJoiner("; ", start, ".\n").setEmptyValue("");
    if (!own.isEmpty() && own.size() < queries) {
      note.add("ran " + own.size() + " of the " + queries + " queries");
    }
    if (!cut.isEmpty()) {
      String limit = rounded(geometricMean(cut, Measurement::millis) / 1e3);
      note.add(cut.size() + " cut off and counted as " + limit + " s");
    }
    if (wrong > 0) {
      note.add("**" + wrong + " wrong**");
    }
    return note.toString();
  }

  /** Shows k = 20 if that was measured, and otherwise every k. */
  String chart() {
    boolean twenty = rows.keySet().stream().anyMatch(row -> row.k == 20);
    BarChart chart =
        new BarChart(
            "Speed-up of Spec-QP over each peer (geometric mean" + (twenty ? ", k = 20)" : ")"),
            BarChart.Scale.RATIO);
    rows.forEach(
        (row, cells) -> {
          if (twenty && row.k != 20) {
            return;
          }
          for (Contender peer : PEERS) {
            double ratio = geometricMean(speedUps(cells, peer), SpeedUp::ratio);
            boolean cut = of(cells, peer).stream().anyMatch(m -> m.outcome() == Outcome.CUT_OFF);
            String group = twenty ? row.workload : row.workload + ", k = " + row.k;
            chart.add(group, peer.title(), ratio, (cut ? "≥ " : "") + times(ratio));
          }
        });
    return chart.svg();
  }

  private static String time(Map<Key, Measurement> cells, Contender system) {
    List<Measurement> own = of(cells, system);
    return own.isEmpty() ? NONE : rounded(geometricMean(own, Measurement::millis)) + " ms";
  }

  private static String peer(Map<Key, Measurement> cells, Contender peer) {
    return of(cells, peer).isEmpty()
        ? NONE
        : times(geometricMean(speedUps(cells, peer), SpeedUp::ratio))
            + " ("
            + time(cells, peer)
            + ")";
  }

  private static String wins(Map<Key, Measurement> cells) {
    boolean compared = PEERS.stream().anyMatch(peer -> !speedUps(cells, peer).isEmpty());
    StringJoiner wins = new StringJoiner(", ").setEmptyValue(compared ? "none" : NONE);
    for (Contender peer : PEERS) {
      long won = speedUps(cells, peer).stream().filter(speedUp -> speedUp.ratio < 1).count();
      if (won > 0) {
        wins.add(peer.title() + " " + won);
      }
    }
    return wins.toString();
  }

  private static List<Measurement> of(Map<Key, Measurement> cells, Contender system) {
    return cells.values().stream().filter(m -> m.system() == system).toList();
  }

  /** Covers the queries that both Spec-QP and the peer ran. */
  private static List<SpeedUp> speedUps(Map<Key, Measurement> cells, Contender peer) {
    return speedUps(cells, Contender.SPECQP, peer);
  }

  private static List<SpeedUp> speedUps(
      Map<Key, Measurement> cells, Contender timed, Contender peer) {
    List<SpeedUp> speedUps = new ArrayList<>();
    for (Measurement theirs : of(cells, peer)) {
      Measurement ours = cells.get(new Key(theirs.task().query(), timed));
      if (ours != null) {
        speedUps.add(new SpeedUp(theirs.task().query(), theirs.millis() / ours.millis()));
      }
    }
    return speedUps;
  }
}
