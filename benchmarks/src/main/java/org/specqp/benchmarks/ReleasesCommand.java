package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.rounded;
import static org.specqp.benchmarks.report.Numbers.times;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.specqp.BadInputException;
import org.specqp.benchmarks.releases.Build;
import org.specqp.benchmarks.releases.Database;
import org.specqp.benchmarks.report.Numbers;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Question;
import org.specqp.benchmarks.workload.Workload;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "releases",
    description =
        "Times a workload's own rules and queries, with default settings, beside releases.")
final class ReleasesCommand extends SideBySide {
  @Option(names = "--rounds", defaultValue = "60", description = "Timed runs of each query.")
  int rounds;

  private final Table table = new Table("Workload", "Build", "Mean, ms", "Mean / today's");
  private final Table each = new Table("Workload", "Query", "ms");

  @Override
  void measure(Path folder, List<Database> databases) throws IOException {
    if (rounds < 1) {
      throw new BadInputException("--rounds must be 1 or more");
    }
    Workload workload = Workload.read(folder);
    List<String> queries = workload.questions().stream().map(Question::text).toList();
    List<List<List<Build.Reply>>> byRound = new ArrayList<>();
    withSessions(
        databases,
        workload.rules(),
        queries,
        List.of(Question.Closeness.DEFAULT),
        sessions -> {
          for (int round = 0; round < rounds; round++) {
            byRound.add(ask(sessions, queries, Question.Closeness.DEFAULT));
          }
        });
    List<List<Double>> medians = new ArrayList<>();
    for (Question question : workload.questions()) {
      List<List<Build.Reply>> runs =
          byRound.stream().map(round -> round.get(workload.questions().indexOf(question))).toList();
      medians.add(
          IntStream.range(0, databases.size())
              .mapToObj(
                  build ->
                      Numbers.median(runs.stream().map(run -> run.get(build).millis()).toList()))
              .toList());
      each.add(workload.name(), question.name(), medians.get(medians.size() - 1));
    }
    double today = geometricMean(medians, byBuild -> byBuild.get(0));
    for (Database database : databases) {
      double mean = geometricMean(medians, byBuild -> byBuild.get(databases.indexOf(database)));
      table.add(workload.name(), database.build().name(), rounded(mean), times(mean / today));
    }
    output.save("releases.tsv", each.tsv());
  }

  @Override
  void report() {
    output.print(table.markdown());
  }
}
