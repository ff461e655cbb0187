package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.mean;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.io.file.PathUtils;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.specqp.BadInputException;
import org.specqp.Mode;
import org.specqp.RuleMiner;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.benchmarks.engine.Tdb;
import org.specqp.benchmarks.quality.Guess;
import org.specqp.benchmarks.quality.Splits;
import org.specqp.benchmarks.quality.Star;
import org.specqp.benchmarks.report.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "quality",
    description = "Mines rules from a graph's train facts, and asks for its hidden ones.")
final class QualityCommand implements Callable<Integer> {
  private static final int LARGEST_STAR = 3;
  private static final int K = 10;

  @Parameters(
      arity = "1..*",
      paramLabel = "FOLDER",
      description = "Folders with train, valid and test as .tsv or .tsv.gz.")
  List<Path> folders;

  @Option(
      names = "--split",
      defaultValue = "test",
      description = "The facts to ask for: valid to tune, test to report.")
  Splits.Split split;

  @Option(names = "--questions", defaultValue = "1000", description = "Questions of each shape.")
  int questions;

  @Option(names = "--seed", defaultValue = "1", description = "Draws the stars.")
  long seed;

  @Option(names = "--score-share", defaultValue = "0.01", description = "The setting scoreShare.")
  double scoreShare;

  @Option(names = "--max-dropped", defaultValue = "2", description = "The setting maxDropped.")
  int maxDropped;

  @Option(
      names = "--rarity",
      defaultValue = "0",
      description = "The setting rarity. Above 0, it and a boost are also timed.")
  double rarity;

  @Option(
      names = "--runs",
      defaultValue = "3",
      description = "Timed runs of each top 10; 0 leaves out their table.")
  int runs;

  @Mixin Output output;

  private final Table ranks = new Table("Graph", "Patterns", "Questions", "MRR", "Baseline's MRR");
  private final Table mining =
      new Table("Graph", "Rules", "Mining, s", "TDB2 load, s", "Mining / load");
  private final Table times =
      new Table(
          "Graph",
          "Patterns",
          "Top 10, ms",
          "Relaxation off, ms",
          "Ratio",
          "Speculative, ms",
          "Exact / speculative",
          "Precision");

  private final Table boosts =
      new Table("Graph", "Top 10 with neither, ms", "Rarity / neither", "A boost / neither");

  /** Median milliseconds for one star's top 10, and the precision of the speculative one. */
  private record Timing(double exact, double off, double speculative, double precision) {}

  @Override
  public Integer call() throws IOException {
    if (questions < 1 || runs < 0) {
      throw new BadInputException("--questions must be 1 or more, and --runs 0 or more");
    }
    Settings settings =
        Settings.defaults()
            .withSubjectScore(SQ.INLINKS)
            .withScoreShare(scoreShare)
            .withMaxDropped(maxDropped)
            .withRarity(rarity);
    for (Path folder : folders) {
      measure(folder, settings);
    }
    output.print(ranks.markdown());
    output.print(mining.markdown());
    if (runs > 0) {
      output.print(times.markdown());
      if (rarity > 0) {
        output.print(boosts.markdown());
      }
    }
    return 0;
  }

  private void measure(Path folder, Settings settings) throws IOException {
    String name = String.valueOf(folder.toAbsolutePath().normalize().getFileName());
    Splits splits = new Splits(folder);
    Path work = output.work.resolve(name + ".quality");
    if (Files.exists(work)) {
      PathUtils.deleteDirectory(work);
    }
    Path train = Files.createDirectories(work).resolve("train.ttl");
    Path database = work.resolve("db");
    Path rules = work.resolve("rules.ttl");
    splits.writeTrain(train);
    long start = System.nanoTime();
    Tdb.load(database, train);
    double load = (System.nanoTime() - start) / 1e9;
    try {
      start = System.nanoTime();
      long count = RuleMiner.combined().mine(DatasetFactory.wrap(Tdb.connect(database)), rules);
      double seconds = (System.nanoTime() - start) / 1e9;
      mining.add(
          name,
          fixed((double) count, 0),
          rounded(seconds),
          rounded(load),
          fixed(seconds / load, 2));
      ask(name, splits, SpecQP.open(database, settings.withRules(rules)).asDatasetGraph());
    } finally {
      Tdb.release(database);
    }
  }

  private void ask(String name, Splits splits, DatasetGraph data) {
    List<List<Star>> bySize = new ArrayList<>();
    for (int size = 1; size <= LARGEST_STAR; size++) {
      System.err.println(name + ": stars of " + size);
      List<Star> stars = splits.draw(split, size, questions, seed);
      bySize.add(stars);
      judge(name, size, stars, splits, data);
    }
    System.err.println(name + ": paths");
    judge(name, "path", splits.drawPaths(split, 1, questions, seed), splits, data);
    judge(name, "star and path", splits.drawPaths(split, 2, questions, seed), splits, data);
    if (runs > 0) {
      // An untimed pass lets Java compile all three ways, and fills the caches.
      bySize.forEach(stars -> stars.forEach(star -> Stopwatch.interleave(watches(data, star), 1)));
      List<Timing> all = new ArrayList<>();
      for (int size = 1; size <= LARGEST_STAR; size++) {
        List<Timing> timings = bySize.get(size - 1).stream().map(star -> time(data, star)).toList();
        report(name, size, timings);
        all.addAll(timings);
      }
      report(name, "all", all);
      if (rarity > 0) {
        timeImportance(name, data, bySize.stream().skip(1).flatMap(List::stream).toList());
      }
    }
  }

  private void judge(
      String name, Object shape, List<Star> stars, Splits splits, DatasetGraph data) {
    double ours =
        mean(
            stars,
            star ->
                read(
                    data,
                    exact(data, star.query()),
                    all -> Guess.reciprocalRank(all, star, splits)));
    double baseline =
        mean(stars, star -> Guess.reciprocalRank(splits.baseline(star), star, splits));
    ranks.add(name, shape, stars.size(), fixed(ours, 3), fixed(baseline, 3));
  }

  private void timeImportance(String name, DatasetGraph data, List<Star> stars) {
    List<List<Stopwatch>> all = new ArrayList<>();
    for (Star star : stars) {
      all.add(
          List.of(
              watch(data, () -> top(data, star.query()).set(SQ.RARITY, 0.0)),
              watch(data, () -> top(data, star.query()).set(SQ.RARITY, rarity)),
              watch(data, () -> top(data, star.boosted()).set(SQ.RARITY, 0.0))));
    }
    all.forEach(watches -> Stopwatch.interleave(watches, runs));
    double neither = geometricMean(all, watches -> watches.get(0).median());
    double rare = geometricMean(all, watches -> watches.get(1).median());
    double boosted = geometricMean(all, watches -> watches.get(2).median());
    boosts.add(name, rounded(neither), fixed(rare / neither, 2), fixed(boosted / neither, 2));
  }

  private static Stopwatch watch(DatasetGraph data, Supplier<QueryExecBuilder> query) {
    return new Stopwatch(() -> read(data, query.get(), Iter::count));
  }

  private Timing time(DatasetGraph data, Star star) {
    List<Stopwatch> watches = watches(data, star);
    Stopwatch.interleave(watches, runs);
    List<Guess> guessed =
        read(data, top(data, star.query()).set(SQ.MODE, Mode.SPECULATIVE), Iter::toList);
    double precision =
        read(data, exact(data, star.query()), all -> Guess.precision(guessed, all, K));
    return new Timing(
        watches.get(0).median(), watches.get(1).median(), watches.get(2).median(), precision);
  }

  private static List<Stopwatch> watches(DatasetGraph data, Star star) {
    return List.of(
        watch(data, () -> top(data, star.query())),
        watch(data, () -> top(data, star.query()).set(SQ.MAX_STEPS, 0).set(SQ.MAX_DROPPED, 0)),
        watch(data, () -> top(data, star.query()).set(SQ.MODE, Mode.SPECULATIVE)));
  }

  private void report(String name, Object size, List<Timing> timings) {
    double exact = geometricMean(timings, Timing::exact);
    double off = geometricMean(timings, Timing::off);
    double speculative = geometricMean(timings, Timing::speculative);
    times.add(
        name,
        size,
        rounded(exact),
        rounded(off),
        fixed(exact / off, 1),
        rounded(speculative),
        fixed(exact / speculative, 2),
        fixed(mean(timings, Timing::precision), 3));
  }

  private static QueryExecBuilder top(DatasetGraph data, String query) {
    return exact(data, query + " LIMIT " + K);
  }

  private static QueryExecBuilder exact(DatasetGraph data, String query) {
    return QueryExec.dataset(data).query(query);
  }

  private static <T> T read(
      DatasetGraph data, QueryExecBuilder query, Function<Iterator<Guess>, T> reader) {
    return data.calculateRead(
        () -> {
          try (QueryExec execution = query.build()) {
            return reader.apply(
                Iter.map(
                    execution.select(),
                    row ->
                        new Guess(
                            Splits.nameOf(row.get("x").getURI()),
                            ((Number) row.get("score").getLiteralValue()).doubleValue())));
          }
        });
  }
}
