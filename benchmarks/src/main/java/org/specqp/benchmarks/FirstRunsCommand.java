package org.specqp.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.specqp.Mode;
import org.specqp.benchmarks.engine.Execution;
import org.specqp.benchmarks.engine.SpecQpEngine;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The new JVM of {@code compare --restart}: opens the database, and runs each query once. */
@Command(name = "first-runs", hidden = true)
final class FirstRunsCommand extends WorkloadCommand {
  @Option(names = "--k", required = true)
  int k;

  private final List<Double> millis = new ArrayList<>();

  /** Returns the milliseconds of opening, and then those of each query. */
  static List<Double> inNewJvm(Workspace workspace, Path work, Pattern queries, int k)
      throws IOException {
    for (Question question : workspace.workload().questions()) {
      if (queries.matcher(question.name()).find()) {
        workspace.expected(question, k);
      }
    }
    List<String> command =
        Processes.java(
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "first-runs",
            "--work=" + work,
            "--queries=" + queries,
            "--k=" + k,
            workspace.workload().folder().toString());
    return Processes.run(command).stream().map(Double::valueOf).toList();
  }

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    Path database = workspace.database();
    long start = System.nanoTime();
    try (SpecQpEngine engine = new SpecQpEngine(database, workspace.workload().settings())) {
      millis.add((System.nanoTime() - start) / 1e6);
      for (Question question : questions) {
        Expected expected = workspace.expected(question, k);
        Trial trial = new Trial(engine.execution(question, k, Mode.EXACT), Execution.UNLIMITED);
        millis.add(trial.millis());
        expected
            .mistake(trial.rows().orElse(List.of()), k, 0)
            .ifPresent(mistake -> wrong(question.name() + " after a restart: " + mistake));
      }
    }
  }

  @Override
  void report() {
    millis.forEach(value -> output.print(value.toString()));
  }
}
