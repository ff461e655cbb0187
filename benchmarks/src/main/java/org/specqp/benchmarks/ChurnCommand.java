package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.geometricMean;
import static org.specqp.benchmarks.report.Numbers.percentile;
import static org.specqp.benchmarks.report.Numbers.rounded;
import static org.specqp.benchmarks.report.Numbers.times;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.specqp.BadInputException;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.benchmarks.engine.SpecQpEngine;
import org.specqp.benchmarks.releases.Build;
import org.specqp.benchmarks.releases.Database;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.DrawnQueries;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "churn",
    description = "Watches the index through many small writes, and times queries beside a writer.")
final class ChurnCommand implements Callable<Integer> {
  private static final int SAMPLED_LINKS = 200_000;
  private static final int COMMITS_A_SECOND = 20;
  private static final int QUERIES_A_TURN = 500;

  @Parameters(paramLabel = "FOLDER", description = "A folder with a data.ttl.gz.")
  Path folder;

  @Option(names = "--writes", defaultValue = "20000", description = "Commits of two triples.")
  int writes;

  @Option(names = "--turns", defaultValue = "8", description = "Of 500 queries, alone and beside.")
  int turns;

  @Mixin Output output;

  private final Random random = new Random(1);
  private final Table table = new Table("Measure", "Value");
  private List<Triple> links = List.of();
  private long written;

  @Override
  public Integer call() throws IOException {
    if (writes < 1 || turns < 1) {
      throw new BadInputException("--writes and --turns must be 1 or more");
    }
    Database source = Database.of(Build.today(), folder.toAbsolutePath().normalize(), output.work);
    Settings settings =
        Settings.defaults().withRules(source.minedRules()).withScoreShare(0.01).withMaxDropped(1);
    Path copy = Files.createTempDirectory(output.work, "churn");
    PathUtils.copyDirectory(source.folder(), copy);
    try (SpecQpEngine engine = new SpecQpEngine(copy, settings)) {
      DatasetGraph dataset = engine.dataset();
      links =
          dataset.calculateRead(
              () ->
                  dataset.getDefaultGraph().stream()
                      .filter(triple -> triple.getSubject().isURI() && triple.getObject().isURI())
                      .limit(SAMPLED_LINKS)
                      .toList());
      watchWrites(dataset, copy, source.indexBytes());
      timeQueries(dataset);
      List<String> differences = SpecQP.check(DatasetFactory.wrap(dataset));
      table.add("Differences that check finds", differences.size());
      output.print(table.markdown());
      return differences.isEmpty() ? 0 : 1;
    } finally {
      PathUtils.deleteDirectory(copy);
    }
  }

  /** Gives a new node two links, whose targets' triples all change their score under in-links. */
  private void write(DatasetGraph dataset) {
    Node subject = NodeFactory.createURI("urn:written:" + written++);
    List<Triple> models = random.ints(2, 0, links.size()).mapToObj(links::get).toList();
    dataset.executeWrite(
        () ->
            models.forEach(
                model ->
                    dataset
                        .getDefaultGraph()
                        .add(subject, model.getPredicate(), model.getObject())));
  }

  private void watchWrites(DatasetGraph dataset, Path database, long fresh) throws IOException {
    List<Double> alone = new ArrayList<>();
    List<Double> duringFolds = new ArrayList<>();
    File data = database.resolve("Data-0001").toFile();
    long largest = fresh;
    for (int n = 0; n < writes; n++) {
      long start = System.nanoTime();
      write(dataset);
      double millis = (System.nanoTime() - start) / 1e6;
      // A fold may rename or remove these at any moment, which File takes quietly.
      File[] bases =
          Objects.requireNonNull(data.listFiles(file -> file.getName().startsWith("specqp-")));
      (bases.length > 1 ? duringFolds : alone).add(millis);
      largest =
          Math.max(
              largest,
              Stream.of(bases)
                  .map(File::listFiles)
                  .filter(Objects::nonNull)
                  .flatMap(Stream::of)
                  .mapToLong(File::length)
                  .sum());
    }
    table.add("Fresh index, MB", rounded(fresh / 1e6));
    table.add("Largest index, MB", rounded(largest / 1e6));
    addWrites("Writes between folds", alone);
    addWrites("Writes during folds", duringFolds);
  }

  private void addWrites(String title, List<Double> millis) {
    if (!millis.isEmpty()) {
      table.add(
          title + ": count; median, p99 and longest, ms",
          millis.size()
              + "; "
              + Stream.of(50, 99, 100)
                  .map(rank -> rounded(percentile(millis, rank)))
                  .collect(Collectors.joining(", ")));
    }
  }

  private void timeQueries(DatasetGraph dataset) {
    DrawnQueries source = new DrawnQueries(Database.data(folder), 1);
    source.next(turns * 2 * QUERIES_A_TURN).forEach(query -> millis(dataset, query.text()));
    List<Double> alone = new ArrayList<>();
    List<Double> beside = new ArrayList<>();
    for (int turn = 0; turn < turns; turn++) {
      source.next(QUERIES_A_TURN).forEach(query -> alone.add(millis(dataset, query.text())));
      List<DrawnQueries.Drawn> queries = source.next(QUERIES_A_TURN);
      ScheduledExecutorService writer = Executors.newSingleThreadScheduledExecutor();
      Future<?> writing =
          writer.scheduleAtFixedRate(
              () -> write(dataset), 0, 1000 / COMMITS_A_SECOND, TimeUnit.MILLISECONDS);
      queries.forEach(query -> beside.add(millis(dataset, query.text())));
      if (writing.isDone()) {
        throw new IllegalStateException("A write beside the queries failed");
      }
      writing.cancel(false);
      CompletableFuture.runAsync(writer::shutdown, writer).join();
    }
    double quiet = geometricMean(alone, Double::doubleValue);
    table.add("Queries alone, ms", rounded(quiet));
    table.add(
        "Beside " + COMMITS_A_SECOND + " commits a second",
        times(geometricMean(beside, Double::doubleValue) / quiet));
  }

  private static double millis(DatasetGraph dataset, String query) {
    long start = System.nanoTime();
    dataset.executeRead(
        () -> {
          try (QueryExec execution = QueryExec.dataset(dataset).query(query).build()) {
            execution.select().forEachRemaining(row -> row.get("x"));
          }
        });
    return (System.nanoTime() - start) / 1e6;
  }
}
