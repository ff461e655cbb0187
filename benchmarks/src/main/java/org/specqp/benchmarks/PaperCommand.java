package org.specqp.benchmarks;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.specqp.Mode;
import org.specqp.benchmarks.Evaluation.Metrics;
import org.specqp.benchmarks.Evaluation.Run;
import org.specqp.benchmarks.Measurement.Task;
import org.specqp.benchmarks.engine.Execution;
import org.specqp.benchmarks.engine.SpecQpEngine;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "paper", description = "Repeats the paper's evaluation, in all four modes.")
final class PaperCommand extends WorkloadCommand {
  @Option(
      names = "--k",
      split = ",",
      defaultValue = "10,15,20",
      paramLabel = "K",
      description = "LIMITs.")
  List<Integer> limits;

  @Option(
      names = "--cutoff",
      paramLabel = "SECONDS",
      defaultValue = "2",
      description = "Stops trinit and paper, which then count as this long; 0 never does.")
  Duration cutoff;

  @Option(
      names = "--warmup",
      paramLabel = "SECONDS",
      defaultValue = "6",
      description = "Untimed running, for each workload.")
  Duration warmup;

  @Option(
      names = "--budget",
      paramLabel = "SECONDS",
      defaultValue = "0.02",
      description = "Timed repetitions, for each query, k and mode.")
  Duration budget;

  /** Twice the library's default, since one query at a time has the heap to itself. */
  private final long maxMemory = Runtime.getRuntime().maxMemory() / 2;

  private final List<Evaluation> evaluations = new ArrayList<>();

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    limits = requirePositive(limits);
    try (SpecQpEngine engine =
        workspace.specQp(workspace.workload().settings().withMaxMemory(maxMemory))) {
      System.err.println("Evaluating " + workspace.workload().name());
      // Apart, or the slow modes would use up the time of the fast ones.
      warmUp(engine, questions, Mode.TRINIT, Mode.PAPER);
      warmUp(engine, questions, Mode.SPECULATIVE, Mode.EXACT);
      for (Question question : questions) {
        Map<Mode, Run> stopped = new EnumMap<>(Mode.class);
        for (int k : limits) {
          evaluations.add(evaluate(workspace, engine, question, k, stopped));
        }
      }
    }
    output.save("paper.tsv", new PaperReport(evaluations).tsv());
  }

  private void warmUp(SpecQpEngine engine, List<Question> questions, Mode first, Mode second) {
    List<Execution> executions = new ArrayList<>();
    for (Question question : questions) {
      executions.add(engine.execution(question, limits.get(0), first));
      executions.add(engine.execution(question, limits.get(0), second));
    }
    Trial.warmUp(executions, warmup.dividedBy(2));
  }

  /** A mode in {@code stopped} was stopped at a smaller k, and is not tried again. */
  private Evaluation evaluate(
      Workspace workspace, SpecQpEngine engine, Question question, int k, Map<Mode, Run> stopped)
      throws IOException {
    Task task = new Task(workspace.workload().name(), k, question.name());
    Expected expected = workspace.expected(question, k);
    Map<Mode, Trial> trials = new EnumMap<>(Mode.class);
    for (Mode mode : Mode.values()) {
      if (!stopped.containsKey(mode)) {
        Duration limit = isInOrder(mode) ? cutoff : Execution.UNLIMITED;
        trials.put(mode, new Trial(engine.execution(question, k, mode), limit));
      }
    }
    Trial.repeat(trials.values(), budget);

    Set<String> needed = Plans.needed(engine, question, k);
    Map<Mode, Run> runs = new EnumMap<>(Mode.class);
    for (Map.Entry<Mode, Trial> entry : trials.entrySet()) {
      Mode mode = entry.getKey();
      Trial trial = entry.getValue();
      if (trial.rows().isEmpty()) {
        stopped.put(mode, new Run(trial.millis(), Optional.empty()));
        if (!isInOrder(mode)) {
          wrong(mode + " did not finish " + task);
        }
        continue;
      }
      List<Answer> rows = trial.rows().get();
      Optional<String> mistake = expected.mistake(rows, k, 0);
      double precision = 1;
      if (mistake.isPresent()) {
        List<Double> trueScores = workspace.duckDb().trueScores(question, rows);
        precision = expected.precision(trueScores, k);
        if (mode == Mode.EXACT
            || mode == Mode.TRINIT
            || (mode == Mode.SPECULATIVE && rows.size() != expected.top(k).size())) {
          wrong(mode + " on " + task + ": " + mistake.get());
        } else if (trueScores.size() != rows.size()) {
          wrong(mode + " on " + task + ": a row is repeated, or is no answer at all");
        }
      }
      Plans.Plan plan = Plans.of(engine, question, k, mode);
      Metrics metrics =
          new Metrics(
              precision,
              expected.scoreError(rows, k),
              plan.relaxed().size(),
              plan.relaxed().equals(needed),
              plan.answerObjects());
      runs.put(mode, new Run(trial.millis(), Optional.of(metrics)));
    }
    runs.putAll(stopped);
    return new Evaluation(task, question.patterns().size(), needed.size(), runs);
  }

  private static boolean isInOrder(Mode mode) {
    return mode == Mode.TRINIT || mode == Mode.PAPER;
  }

  @Override
  void report() throws IOException {
    PaperReport report = new PaperReport(evaluations);
    output.print(report.markdown(cutoff, maxMemory));
    output.save("paper.svg", report.chart());
  }
}
