package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Datasets.assertIndexed;
import static org.specqp.oracle.Datasets.awaitIndex;
import static org.specqp.oracle.Queries.describing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.DatabaseMgr;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Generator;
import org.specqp.oracle.Options;
import org.specqp.oracle.Oracle;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Ranking;
import org.specqp.oracle.Rule;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;
import org.specqp.oracle.World;
import org.specqp.oracle.Writes;
import org.specqp.store.tdb.Folds;

/**
 * Random writes, aborts, folds, reopenings and compactions of a database on disk. The model is a
 * plain dataset that gets the same writes, and the oracle ranks it.
 */
@Timeout(300)
class RandomWritesTest {
  private static final int STEPS = 30;

  @TempDir Path temporary;
  private final DatasetGraph model = DatasetGraphFactory.createTxnMem();
  private final Set<Set<Quad>> committed = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private Path folder;
  private Random random;
  private Generator generator;
  private List<Rule> rules;
  private Scoring scoring;
  private DatasetGraph dataset;

  /** For a longer hunt, pass -Dspecqp.histories=100. */
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("specqp.histories", 3));
  }

  @AfterEach
  void release() {
    threads.shutdownNow();
    Datasets.release(folder);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void answersFollowEveryHistory(int seed) throws Exception {
    folder = temporary.resolve("db");
    random = new Random(seed * 7919L);
    generator = Generator.of(random);
    committed.add(Set.of());
    Node[] subjectScores = {Scoring.INLINKS, Scoring.POPULARITY, null};
    open(new Scoring(generator.scoring().properties(), subjectScores[seed % 3], 1));
    for (int step = 0; step < STEPS; step++) {
      switch (random.nextInt(17)) {
        case 0 -> reopen();
        case 1 -> whileOthersRead(this::compactAndWrite);
        case 2 -> whileOthersRead(this::writeSeveralTimes);
        case 3 -> writeUnderAnOlderReader();
        case 4, 5 -> whileOthersRead(this::writeDuringAFold);
        default -> write();
      }
      awaitIndex(dataset);
      assertThat(Datasets.quads(dataset))
          .containsExactlyInAnyOrderElementsOf(Datasets.quads(model));
      assertIndexed(dataset);
      assertAnswers(Datasets.quads(model), generator);
    }
  }

  private void open(Scoring newScoring) {
    scoring = newScoring;
    rules = generator.rules(8);
    dataset = Datasets.wrap(Datasets.stock(folder), Rule.turtle(rules), scoring.settings());
  }

  private void reopen() {
    Datasets.release(folder);
    if (generator.oneIn(3)) {
      dataset = Datasets.stock(folder);
      Consumer<DatasetGraph> change =
          new Writes(generator, temporary, true).next(Datasets.quads(model));
      List.of(model, dataset).forEach(each -> each.executeWrite(() -> change.accept(each)));
      committed.add(Set.copyOf(Datasets.quads(model)));
      Datasets.release(folder);
    }
    open(generator.oneIn(3) ? generator.scoring() : scoring);
  }

  private void compactAndWrite() {
    DatabaseMgr.compact(Datasets.stock(folder), random.nextBoolean());
    writeSeveralTimes();
  }

  private void writeDuringAFold() {
    CompletableFuture<Void> fold = CompletableFuture.runAsync(() -> Folds.fold(dataset), threads);
    writeSeveralTimes();
    fold.join();
  }

  private void writeSeveralTimes() {
    IntStream.range(0, 3).forEach(time -> write());
  }

  private void write() {
    boolean unwrapped = generator.oneIn(6);
    DatasetGraph target = unwrapped ? Datasets.stock(folder) : dataset;
    target.begin(
        generator.pick(
            List.of(
                TxnType.WRITE,
                TxnType.WRITE,
                TxnType.READ_PROMOTE,
                TxnType.READ_COMMITTED_PROMOTE)));
    model.begin(TxnType.WRITE);
    try {
      for (int left = 1 + random.nextInt(4); left > 0; left--) {
        if (generator.oneIn(4)) {
          assertAnswers(Datasets.quads(model), generator);
        }
        Consumer<DatasetGraph> change =
            new Writes(generator, temporary, unwrapped).next(Datasets.quads(model));
        change.accept(model);
        change.accept(target);
      }
      if (!generator.oneIn(4)) {
        committed.add(Set.copyOf(Datasets.quads(model)));
        model.commit();
        target.commit();
      }
    } finally {
      Stream.of(model, target).filter(DatasetGraph::isInTransaction).forEach(DatasetGraph::abort);
    }
  }

  private void writeUnderAnOlderReader() throws Exception {
    List<Quad> before = Datasets.quads(model);
    dataset.begin(TxnType.READ);
    try {
      assertAnswers(before, generator);
      threads.submit(this::writeSeveralTimes).get();
      threads.submit(() -> assertAnswers(Datasets.quads(model), generator)).get();
      assertAnswers(before, generator);
      assertIndexed(dataset);
    } finally {
      dataset.abort();
    }
  }

  private void whileOthersRead(Runnable work) throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    List<Future<?>> readers = new ArrayList<>();
    for (int count = 0; count < 2; count++) {
      Generator own = Generator.of(new Random(random.nextLong()));
      readers.add(threads.submit(() -> readUntil(done, own)));
    }
    try {
      work.run();
    } finally {
      done.set(true);
    }
    for (Future<?> reader : readers) {
      reader.get();
    }
  }

  private void readUntil(AtomicBoolean done, Generator own) {
    do {
      dataset.executeRead(
          () -> {
            List<Quad> seen = Datasets.quads(dataset);
            assertThat(differenceFromNearestCommit(Set.copyOf(seen))).isEmpty();
            assertAnswers(seen, own);
          });
    } while (!done.get());
  }

  private Set<Quad> differenceFromNearestCommit(Set<Quad> seen) {
    return committed.stream()
        .map(
            state ->
                SetUtils.union(SetUtils.difference(state, seen), SetUtils.difference(seen, state)))
        .min(Comparator.comparing(Set::size))
        .orElseThrow();
  }

  private void assertAnswers(List<Quad> quads, Generator source) {
    World world = new World(quads, rules, scoring);
    for (Node graph : List.of(source.pick(Generator.GRAPHS), Quad.unionGraph)) {
      List<Triple> patterns = source.patterns();
      Options options = new Options(source.pick(List.of(1, 1, 2)), !source.oneIn(4));
      Predicate<Node> active =
          Quad.isUnionGraph(graph) ? name -> !Quad.isDefaultGraph(name) : graph::equals;
      String query =
          "SELECT * { GRAPH %s { %s %s } } ORDER BY DESC(?score) LIMIT 10"
              .formatted(Syntax.text(graph), Syntax.patterns(patterns), Queries.BIND);
      Ranking expected = new Oracle(world, active, options).rank(patterns);
      Context context = options.context(source.pick(List.of(Mode.EXACT, Mode.TRINIT)));
      // In an empty graph a rule may still hold. In one that is not there, not even {} matches.
      boolean missing =
          !Quad.isUnionGraph(graph)
              && !Quad.isDefaultGraph(graph)
              && quads.stream().map(Quad::getGraph).noneMatch(active);
      describing(
          () -> query + options + "\n" + world,
          () -> {
            List<Binding> rows = Queries.rows(dataset, query, context);
            if (missing) {
              assertThat(rows).isEmpty();
            } else {
              expected.assertPage(rows, 0, 10);
            }
          });
    }
  }
}
