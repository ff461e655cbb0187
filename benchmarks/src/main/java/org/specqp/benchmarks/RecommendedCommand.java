package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.percentile;
import static org.specqp.benchmarks.report.Numbers.rounded;
import static org.specqp.benchmarks.report.Numbers.times;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.specqp.BadInputException;
import org.specqp.benchmarks.releases.Build;
import org.specqp.benchmarks.releases.Database;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.DrawnQueries;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "recommended",
    description =
        "Loads, mines, and times queries that never repeat, closest first, beside a release.")
final class RecommendedCommand extends SideBySide {
  private static final int TURN = 50;
  private static final int WARMING_QUERIES = 3001;

  /** With the first of the settings, it is what {@code --auto} saves. */
  private static final double RARITY = 0.25;

  private static final List<Question.Closeness> SETTINGS =
      List.of(new Question.Closeness(0.01, 1), new Question.Closeness(0.01, 2));

  @Option(names = "--count", defaultValue = "400", description = "Timed queries.")
  int count;

  @Option(names = "--seed", defaultValue = "1", description = "Decides the queries.")
  long seed;

  private final Table loads = new Table("Workload", "Build", "Load, s", "Index, MB");
  private final Table speeds =
      new Table(
          "Workload",
          "Queries",
          "Count",
          "Build",
          "Mean, ms",
          "p99, ms",
          "Mean / today's",
          "p99 / today's");
  private final Table auto = new Table("Workload", "As --auto saves: mean, ms", "p99, ms");
  private final Table each = new Table("Workload", "maxDropped", "ms", "Query");

  private record Timed(DrawnQueries.Kind kind, List<Build.Reply> replies) {}

  @Override
  void measure(Path folder, List<Database> databases) throws IOException {
    Object name = folder.getFileName();
    databases.forEach(
        database ->
            loads.add(
                name,
                database.build().name(),
                rounded(database.loadSeconds()),
                rounded(database.indexBytes() / 1e6)));
    List<DrawnQueries.Drawn> drawn =
        new DrawnQueries(Database.data(folder), seed).next(2 * count + WARMING_QUERIES);
    if (count < 1 || drawn.size() <= 2 * count) {
      throw new BadInputException(
          folder
              + " gives "
              + drawn.size()
              + " queries; --count must be under half of that, and at least 1");
    }
    List<String> warming = drawn.stream().skip(2L * count).map(DrawnQueries.Drawn::text).toList();
    List<Timed> all = new ArrayList<>();
    List<Double> saved = new ArrayList<>();
    withSessions(
        databases,
        databases.get(0).minedRules(),
        warming,
        SETTINGS,
        sessions -> {
          for (int from = 0; from < count; from += TURN) {
            Question.Closeness closeness = SETTINGS.get(from / TURN % SETTINGS.size());
            List<DrawnQueries.Drawn> turn = drawn.subList(from, Math.min(count, from + TURN));
            List<List<Build.Reply>> replies =
                ask(sessions, turn.stream().map(DrawnQueries.Drawn::text).toList(), closeness);
            for (int query = 0; query < turn.size(); query++) {
              all.add(new Timed(turn.get(query).kind(), replies.get(query)));
              List<Double> millis = replies.get(query).stream().map(Build.Reply::millis).toList();
              each.add(name, closeness.maxDropped(), millis, turn.get(query).text());
            }
          }
          for (DrawnQueries.Drawn query : drawn.subList(count, 2 * count)) {
            saved.add(sessions.get(0).ask(query.text(), SETTINGS.get(0), RARITY).millis());
          }
        });
    auto.add(
        name, rounded(geometricMean(saved, Double::doubleValue)), rounded(percentile(saved, 99)));
    add(name, "all", all, databases);
    for (DrawnQueries.Kind kind : DrawnQueries.Kind.values()) {
      add(name, kind.title(), all.stream().filter(timed -> timed.kind == kind).toList(), databases);
    }
    output.save("recommended.tsv", each.tsv());
  }

  private void add(Object workload, String kind, List<Timed> timed, List<Database> databases) {
    for (int build = 0; build < databases.size() && !timed.isEmpty(); build++) {
      List<Double> today = millis(timed, 0);
      List<Double> own = millis(timed, build);
      double mean = geometricMean(own, Double::doubleValue);
      speeds.add(
          workload,
          kind,
          timed.size(),
          databases.get(build).build().name(),
          rounded(mean),
          rounded(percentile(own, 99)),
          times(mean / geometricMean(today, Double::doubleValue)),
          times(percentile(own, 99) / percentile(today, 99)));
    }
  }

  private static List<Double> millis(List<Timed> timed, int build) {
    return timed.stream().map(query -> query.replies.get(build).millis()).toList();
  }

  @Override
  void report() {
    output.print(loads.markdown());
    output.print(speeds.markdown());
    output.print(auto.markdown());
  }
}
