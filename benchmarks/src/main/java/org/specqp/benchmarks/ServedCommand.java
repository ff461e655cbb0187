package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.specqp.BadInputException;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "served",
    description = "Asks ./specqp serve, with this heap size, every query, and checks the answers.")
final class ServedCommand extends WorkloadCommand {
  @Option(names = "--runs", defaultValue = "20", description = "Timed passes over the queries.")
  int runs;

  private final Table table =
      new Table("Workload", "Queries", "First pass, ms", "Later passes, ms");

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    if (runs < 1) {
      throw new BadInputException("--runs must be 1 or more");
    }
    for (Question question : questions) {
      workspace.expected(question, question.limit());
    }
    try (ServerProcess server =
        new ServerProcess(
            workspace.folder().resolve("served.log"),
            "--loc=" + workspace.database(),
            "--rules=" + workspace.workload().rules())) {
      ask(server, workspace, questions);
    }
  }

  private void ask(ServerProcess server, Workspace workspace, List<Question> questions)
      throws IOException {
    List<Double> first = new ArrayList<>();
    for (Question question : questions) {
      int k = question.limit();
      long start = System.nanoTime();
      String rows = server.query(question.text(k));
      first.add((System.nanoTime() - start) / 1e6);
      Path result = Files.writeString(workspace.folder().resolve("served.tsv"), rows);
      workspace
          .expected(question, k)
          .mistake(Expected.read(result, question, k).answers(), k, 0)
          .ifPresent(mistake -> wrong("specqp serve on " + question.name() + ": " + mistake));
    }
    List<Stopwatch> watches =
        questions.stream()
            .map(question -> new Stopwatch(() -> server.query(question.text(question.limit()))))
            .toList();
    Stopwatch.interleave(watches, runs);
    table.add(
        workspace.workload().name(),
        questions.size(),
        rounded(geometricMean(first, Double::doubleValue)),
        rounded(geometricMean(watches, Stopwatch::median)));
  }

  @Override
  void report() {
    output.print(table.markdown());
  }
}
