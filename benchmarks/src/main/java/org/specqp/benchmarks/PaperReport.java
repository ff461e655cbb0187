package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.NONE;
import static org.specqp.benchmarks.report.Numbers.deviation;
import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.mean;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.specqp.Mode;
import org.specqp.benchmarks.Evaluation.Metrics;
import org.specqp.benchmarks.report.BarChart;
import org.specqp.benchmarks.report.Table;

/** The tables and the chart of the paper's evaluation. */
final class PaperReport {
  private static final List<Mode> APPROXIMATE = List.of(Mode.PAPER, Mode.SPECULATIVE);
  private static final List<Mode> IN_ORDER = List.of(Mode.TRINIT, Mode.PAPER);
  private static final List<Mode> ALL =
      List.of(Mode.TRINIT, Mode.PAPER, Mode.SPECULATIVE, Mode.EXACT);

  private record Published(String dataset, int k, double precision) {}

  /** The paper's table of precision. */
  private static final List<Published> PUBLISHED =
      List.of(
          new Published("XKG", 10, 0.70),
          new Published("XKG", 15, 0.88),
          new Published("XKG", 20, 0.91),
          new Published("Twitter", 10, 0.72),
          new Published("Twitter", 15, 0.78),
          new Published("Twitter", 20, 0.80));

  private record Group(String name, int k) {}

  private final List<Evaluation> evaluations;

  PaperReport(List<Evaluation> evaluations) {
    this.evaluations = evaluations;
  }

  String markdown(Duration cutoff, long maxMemory) {
    String legend =
        "Precision, prediction and score error are for `paper` / `speculative`."
            + " Time and answer objects are geometric means, for `trinit` /"
            + " `paper` / `speculative` / `exact`. `trinit` and `paper` were cut off at "
            + (cutoff.isZero() ? "" : rounded(cutoff.toNanos() / 1e9) + " s or ")
            + (maxMemory >> 20)
            + " MB. Such a run counts with the time that it had used, and has no other metric.\n";
    return String.join(
        "\n",
        legend,
        "### By workload\n",
        metrics("Workload", byWorkload()),
        ratios(),
        "### By number of patterns\n",
        metrics("Patterns", byCount(e -> Optional.of(e.patterns()))),
        "### By number of patterns that the true top k relaxes\n",
        metrics("Needed", byCount(e -> Optional.of(e.needed()))),
        "### By number of patterns that `paper` relaxes\n",
        metrics("Relaxed", byCount(e -> e.run(Mode.PAPER).metrics().map(Metrics::relaxed))));
  }

  private Map<Group, List<Evaluation>> byWorkload() {
    return group(evaluations, e -> e.task().workload());
  }

  private Map<Group, List<Evaluation>> byCount(Function<Evaluation, Optional<Integer>> count) {
    return group(
        evaluations.stream()
            .filter(e -> count.apply(e).isPresent())
            .sorted(
                Comparator.comparing((Evaluation e) -> count.apply(e).orElseThrow())
                    .thenComparing(e -> e.task().k()))
            .toList(),
        e -> count.apply(e).orElseThrow().toString());
  }

  private static Map<Group, List<Evaluation>> group(
      List<Evaluation> ordered, Function<Evaluation, String> name) {
    Map<Group, List<Evaluation>> groups = new LinkedHashMap<>();
    for (Evaluation e : ordered) {
      groups.computeIfAbsent(new Group(name.apply(e), e.task().k()), g -> new ArrayList<>()).add(e);
    }
    return groups;
  }

  private static String metrics(String title, Map<Group, List<Evaluation>> groups) {
    Table table =
        new Table(
            title, "k", "Queries", "Precision", "Predicted", "Score error", "ms", "Answer objects");
    groups.forEach(
        (group, members) ->
            table.add(
                group.name,
                group.k,
                members.size(),
                each(APPROXIMATE, mode -> fixed(precision(members, mode), 2)),
                each(
                    APPROXIMATE,
                    mode -> fixed(mean(finished(members, mode), m -> m.predicted() ? 1 : 0), 2)),
                each(APPROXIMATE, mode -> scoreError(finished(members, mode))),
                each(ALL, mode -> rounded(millis(members, mode))),
                each(ALL, mode -> answerObjects(finished(members, mode)))));
    return table.markdown();
  }

  private String ratios() {
    Table table =
        new Table(
            "Workload",
            "k",
            "Time, speculative / exact",
            "Time, paper / exact",
            "Time, trinit / paper",
            "Cut off, trinit / paper");
    byWorkload()
        .forEach(
            (group, members) ->
                table.add(
                    group.name,
                    group.k,
                    rounded(millis(members, Mode.SPECULATIVE) / millis(members, Mode.EXACT)),
                    rounded(millis(members, Mode.PAPER) / millis(members, Mode.EXACT)),
                    rounded(millis(members, Mode.TRINIT) / millis(members, Mode.PAPER)),
                    each(
                        IN_ORDER,
                        m -> String.valueOf(members.size() - finished(members, m).size()))));
    return table.markdown();
  }

  private static String each(List<Mode> modes, Function<Mode, String> cell) {
    return modes.stream().map(cell).collect(Collectors.joining(" / "));
  }

  private static List<Metrics> finished(List<Evaluation> members, Mode mode) {
    return members.stream().flatMap(e -> e.run(mode).metrics().stream()).toList();
  }

  private static double precision(List<Evaluation> members, Mode mode) {
    return mean(finished(members, mode), Metrics::precision);
  }

  private static double millis(List<Evaluation> members, Mode mode) {
    return geometricMean(members, e -> e.run(mode).millis());
  }

  private static String scoreError(List<Metrics> runs) {
    return runs.isEmpty()
        ? NONE
        : fixed(mean(runs, Metrics::scoreError), 3)
            + "±"
            + fixed(deviation(runs, Metrics::scoreError), 2);
  }

  private static String answerObjects(List<Metrics> runs) {
    return rounded(geometricMean(runs, m -> (double) Math.max(1, m.answerObjects())));
  }

  String chart() {
    BarChart chart = new BarChart("Precision of the approximate modes", BarChart.Scale.SHARE);
    for (Published p : PUBLISHED) {
      chart.add(p.dataset + ", as published", "k = " + p.k, p.precision, fixed(p.precision, 2));
    }
    for (Mode mode : APPROXIMATE) {
      byWorkload()
          .forEach(
              (group, members) -> {
                double precision = precision(members, mode);
                chart.add(
                    group.name + ", " + mode, "k = " + group.k, precision, fixed(precision, 2));
              });
    }
    return chart.svg();
  }

  String tsv() {
    Table table =
        new Table(
            "workload k query patterns needed mode millis precision scoreError relaxed predicted answerObjects"
                .split(" ", -1));
    for (Evaluation e : evaluations) {
      for (Mode mode : ALL) {
        Optional<Metrics> metrics = e.run(mode).metrics();
        table.add(
            e.task().workload(),
            e.task().k(),
            e.task().query(),
            e.patterns(),
            e.needed(),
            mode,
            e.run(mode).millis(),
            cell(metrics, Metrics::precision),
            cell(metrics, Metrics::scoreError),
            cell(metrics, Metrics::relaxed),
            cell(metrics, Metrics::predicted),
            cell(metrics, Metrics::answerObjects));
      }
    }
    return table.tsv();
  }

  private static Object cell(Optional<Metrics> metrics, Function<Metrics, Object> value) {
    return metrics.map(value).orElse("");
  }
}
