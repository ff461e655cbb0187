package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.specqp.benchmarks.Measurement.Outcome;
import org.specqp.benchmarks.Measurement.Task;
import org.specqp.benchmarks.engine.Contender;
import org.specqp.benchmarks.engine.Engine;
import org.specqp.benchmarks.engine.Execution;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "compare", description = "Times Spec-QP and its peers, and checks their answers.")
final class CompareCommand extends WorkloadCommand {
  @Option(
      names = "--systems",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "specqp,parsed,duckdb,lucene,jena",
      description = "Runs only these.")
  List<Contender> systems;

  @Option(
      names = "--k",
      split = ",",
      defaultValue = "20",
      paramLabel = "K",
      description = "LIMITs.")
  List<Integer> limits;

  @Option(
      names = "--cutoff",
      paramLabel = "SECONDS",
      defaultValue = "15",
      description = "Stops a query, which then counts as this long; 0 never does.")
  Duration cutoff;

  @Mixin Timing timing;

  @Option(names = "--restart", description = "Also times Spec-QP's first runs in a new JVM.")
  boolean restart;

  @Option(
      names = "--throughput",
      paramLabel = "SECONDS",
      defaultValue = "0",
      description = "Also runs Spec-QP for this long on one thread, and on two.")
  Duration throughput;

  @Option(
      names = "--score-share",
      paramLabel = "N",
      defaultValue = "1",
      description = "The setting.")
  double scoreShare;

  @Option(
      names = "--max-dropped",
      paramLabel = "N",
      defaultValue = "0",
      description = "The setting; above 0, only stars are run.")
  int maxDropped;

  @Option(
      names = "--unseen",
      paramLabel = "N",
      defaultValue = "0",
      description = "Also runs this many queries of which none repeats, on Spec-QP and DuckDB.")
  int unseen;

  private final UnseenQueries unseenQueries = new UnseenQueries(this::wrong);

  /** The forms in which one system was asked one question. */
  private record Entry(Task task, List<Trial> trials, boolean wrong) {}

  private final List<Measurement> measurements = new ArrayList<>();
  private final Table restarts =
      new Table("Workload", "k", "Opening, ms", "Very first query, ms", "Each first run, ms");
  private final Table throughputs =
      new Table("Workload", "k", "Queries/s, one thread", "Queries/s, two threads", "Gain");

  @Override
  void measure(Workspace workspace, List<Question> written) throws IOException {
    limits = requirePositive(limits);
    List<Question> questions =
        written.stream()
            .filter(question -> maxDropped == 0 || question.isStar())
            .map(question -> question.with(new Question.Closeness(scoreShare, maxDropped)))
            .toList();
    if (unseen > 0) {
      unseenQueries.measure(workspace, questions, unseen, timing.warmup, cutoff);
    }
    if (restart) {
      for (int k : limits) {
        measureRestart(workspace, k);
      }
    }
    for (Contender system : systems.stream().distinct().toList()) {
      try (Engine engine = workspace.open(system)) {
        System.err.println("Running " + system.title() + " on " + workspace.workload().name());
        List<Execution> all = new ArrayList<>();
        for (int k : limits) {
          for (Question question : questions) {
            // Finding the reference takes both cores, so it comes before anything is timed.
            workspace.expected(question, k);
            all.addAll(engine.forms(question, k));
          }
        }
        Trial.warmUp(all, timing.warmup);
        for (int k : limits) {
          List<Entry> entries = new ArrayList<>();
          for (Question question : questions) {
            Task task = new Task(workspace.workload().name(), k, question.name());
            entries.add(enter(task, system, engine, question, workspace.expected(question, k)));
          }
          entries.removeIf(entry -> entry.trials.isEmpty());
          Trial.repeat(
              entries.stream().flatMap(entry -> entry.trials.stream()).toList(), timing.budget);
          entries.forEach(entry -> measurements.add(fastest(entry, system)));
          if (system == Contender.SPECQP && !throughput.isZero()) {
            measureThroughput(workspace, engine, questions, k);
          }
        }
      }
      // Saved as it grows, so that a long run that is stopped is not lost.
      output.save("compare.tsv", Measurement.toTsv(measurements));
    }
  }

  private Entry enter(
      Task task, Contender system, Engine engine, Question question, Expected expected) {
    List<Trial> trials = new ArrayList<>();
    boolean wrong = false;
    Duration limit = cutoff;
    for (Execution form : engine.forms(question, task.k())) {
      Trial trial = new Trial(form, limit);
      trials.add(trial);
      Optional<String> mistake =
          trial.rows().flatMap(rows -> expected.mistake(rows, task.k(), engine.rounding()));
      mistake.ifPresent(text -> wrong(system.title() + " on " + task + ": " + text));
      wrong |= mistake.isPresent();
      // The next form matters only if it is faster; the margin is for a cold start.
      Duration enough = Duration.ofMillis((long) trial.millis() + 200);
      if (trial.rows().isPresent() && (limit.isZero() || enough.compareTo(limit) < 0)) {
        limit = enough;
      }
    }
    return new Entry(task, trials, wrong);
  }

  private Measurement fastest(Entry entry, Contender system) {
    List<Trial> finished = entry.trials.stream().filter(t -> t.rows().isPresent()).toList();
    if (finished.isEmpty()) {
      if (system == Contender.SPECQP) {
        wrong("Spec-QP did not finish " + entry.task);
      }
      double millis = cutoff.isZero() ? entry.trials.get(0).millis() : cutoff.toNanos() / 1e6;
      return new Measurement(entry.task, system, millis, 1, Outcome.CUT_OFF);
    }
    Trial best = Collections.min(finished, Comparator.comparingDouble(Trial::millis));
    Outcome outcome = entry.wrong ? Outcome.WRONG : Outcome.RIGHT;
    return new Measurement(entry.task, system, best.millis(), best.runs(), outcome);
  }

  private void measureRestart(Workspace workspace, int k) throws IOException {
    workspace.database();
    List<Double> millis = FirstRunsCommand.inNewJvm(workspace, output.work, queries, k);
    restarts.add(
        workspace.workload().name(),
        k,
        rounded(millis.get(0)),
        rounded(millis.get(1)),
        rounded(geometricMean(millis.subList(1, millis.size()), Double::doubleValue)));
  }

  private void measureThroughput(
      Workspace workspace, Engine engine, List<Question> questions, int k) {
    List<Execution> mix = questions.stream().map(q -> engine.forms(q, k).get(0)).toList();
    double one = queriesPerSecond(mix, 1);
    double two = queriesPerSecond(mix, 2);
    throughputs.add(
        workspace.workload().name(), k, rounded(one), rounded(two), fixed(two / one, 2));
  }

  private double queriesPerSecond(List<Execution> mix, int threads) {
    List<CompletableFuture<Double>> rates =
        IntStream.range(0, threads)
            .mapToObj(
                thread ->
                    CompletableFuture.supplyAsync(
                        () -> passes(mix, thread * mix.size() / threads),
                        task -> new Thread(task).start()))
            .toList();
    return rates.stream().mapToDouble(CompletableFuture::join).sum();
  }

  /** Runs whole passes, so that every query has the same share, and returns queries a second. */
  private double passes(List<Execution> mix, int offset) {
    long start = System.nanoTime();
    long count = 0;
    while (count % mix.size() != 0
        || count == 0
        || System.nanoTime() - start < throughput.toNanos()) {
      mix.get((int) ((offset + count++) % mix.size())).run(Execution.UNLIMITED);
    }
    return count * 1e9 / (System.nanoTime() - start);
  }

  @Override
  void report() throws IOException {
    new Comparison(measurements).report(output);
    if (unseen > 0) {
      output.print(unseenQueries.markdown());
    }
    if (restart) {
      output.print(restarts.markdown());
    }
    if (!throughput.isZero() && systems.contains(Contender.SPECQP)) {
      output.print(throughputs.markdown());
    }
  }
}
