package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.system.Txn;
import org.specqp.BadInputException;
import org.specqp.benchmarks.engine.SpecQpEngine;
import org.specqp.benchmarks.engine.Tdb;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "writes",
    description = "Times small writes and unranked queries, with the index and on stock TDB2.")
final class WritesCommand extends WorkloadCommand {
  private static final int ROWS = 1_000;

  @Option(names = "--writes", defaultValue = "200", description = "Timed writes of each kind.")
  int writes;

  @Option(
      names = "--warmup",
      paramLabel = "SECONDS",
      defaultValue = "4",
      description = "Untimed running of the unranked queries.")
  Duration warmup;

  @Option(
      names = "--budget",
      paramLabel = "SECONDS",
      defaultValue = "0.05",
      description = "Timed repetitions, for each unranked query.")
  Duration budget;

  private record Pair(Stopwatch stock, Stopwatch ranked) {
    List<Stopwatch> both() {
      return List.of(stock, ranked);
    }
  }

  private final Table table =
      new Table("Workload", "Operation", "Stock TDB2, ms", "Spec-QP, ms", "Spec-QP / stock");

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    if (writes < 1) {
      throw new BadInputException("--writes must be 1 or more");
    }
    Path database = workspace.database();
    Path copies = Files.createTempDirectory(workspace.folder(), "writes");
    Path plain = copies.resolve("stock");
    copy(database, plain, false);
    copy(database, copies.resolve("ranked"), true);
    try (SpecQpEngine engine =
        new SpecQpEngine(copies.resolve("ranked"), workspace.workload().settings())) {
      String name = workspace.workload().name();
      unranked(name, questions, Tdb.connect(plain), engine.dataset());
      write(name, questions.get(0).patterns().get(0), Tdb.connect(plain), engine.dataset());
    } finally {
      Tdb.release(plain);
      PathUtils.deleteDirectory(copies);
    }
  }

  private static void copy(Path from, Path to, boolean withIndex) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Path copy = to.resolve(from.relativize(file));
        if (Files.exists(copy.getParent()) && (withIndex || !Workspace.belongsToIndex(file))) {
          Files.copy(file, copy);
        }
      }
    }
  }

  private void unranked(
      String name, List<Question> questions, DatasetGraph stock, DatasetGraph ranked) {
    List<Pair> pairs = new ArrayList<>();
    List<Stopwatch> warming = new ArrayList<>();
    for (Question question : questions) {
      String text = question.unranked(ROWS);
      if (count(stock, text) != count(ranked, text)) {
        wrong(name + ": " + question.name() + ", unranked, differs from stock TDB2");
      }
      Function<DatasetGraph, Runnable> query = dataset -> () -> count(dataset, text);
      pairs.add(pair(stock, ranked, query));
      warming.addAll(pair(stock, ranked, query).both());
    }
    Stopwatch.interleave(warming, warmup.dividedBy(warming.size()));
    pairs.forEach(pair -> Stopwatch.interleave(pair.both(), budget));
    add(name, "unranked queries", pairs);
  }

  private static long count(DatasetGraph dataset, String query) {
    return Txn.calculateRead(
        dataset,
        () -> {
          try (QueryExec execution = QueryExec.dataset(dataset).query(query).build()) {
            return execution.select().rewindable().size();
          }
        });
  }

  private void write(String name, Triple list, DatasetGraph stock, DatasetGraph ranked) {
    SmallWrites stockWrites = new SmallWrites(stock, list);
    SmallWrites rankedWrites = new SmallWrites(ranked, list);
    for (boolean timed : List.of(false, true)) {
      for (SmallWrites.Kind kind : SmallWrites.Kind.values()) {
        Pair pair =
            new Pair(
                new Stopwatch(() -> stockWrites.write(kind)),
                new Stopwatch(() -> rankedWrites.write(kind)));
        Stopwatch.interleave(pair.both(), writes);
        if (kind == SmallWrites.Kind.ADD_BEST && !rankedWrites.ranksNewestFirst()) {
          wrong(name + ": the triple with the new best score is not ranked first");
        }
        if (timed) {
          add(name, kind.description(), List.of(pair));
        }
      }
    }
  }

  private static Pair pair(
      DatasetGraph stock, DatasetGraph ranked, Function<DatasetGraph, Runnable> task) {
    return new Pair(new Stopwatch(task.apply(stock)), new Stopwatch(task.apply(ranked)));
  }

  private void add(String name, String operation, List<Pair> pairs) {
    double stock = geometricMean(pairs, pair -> pair.stock.median());
    double ranked = geometricMean(pairs, pair -> pair.ranked.median());
    table.add(name, operation, rounded(stock), rounded(ranked), fixed(ranked / stock, 2));
  }

  @Override
  void report() {
    output.print(table.markdown());
  }
}
