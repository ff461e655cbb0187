package org.specqp.tools.load;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Datasets.assertIndexed;
import static org.specqp.oracle.Datasets.quads;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Syntax.iri;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.params.StoreParams;
import org.apache.jena.tdb2.params.StoreParamsCodec;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.NodeIdFactory;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.store.tupletable.TupleIndex;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.specqp.BadInputException;
import org.specqp.DiskFullException;
import org.specqp.LoadListener;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.host.DatabaseDisk;
import org.specqp.host.Maintenance;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Logs;
import org.specqp.oracle.OlderWrites;
import org.specqp.oracle.Queries;
import org.specqp.store.tdb.data.TdbTerms;

@Timeout(120)
class CompactionTest {
  private static final LoadListener QUIET = new LoadListener() {};
  private static final String SCORED = "INSERT DATA { :a :p0 :b {| sq:score 3 |} . :c :p0 :d }";

  @TempDir Path folder;
  private DatasetGraph dataset;

  private Path database() {
    return folder.resolve("db");
  }

  private DatabaseDisk open(Settings settings) {
    dataset = SpecQP.wrap(Datasets.stock(database()), settings);
    return DatabaseDisk.of(dataset);
  }

  @AfterEach
  void release() {
    Datasets.release(database());
  }

  /** Acts once the copy has been taken, and before it is indexed. */
  private static LoadListener meanwhile(Runnable action) {
    return new LoadListener() {
      @Override
      public void step(String line) {
        if (line.equals("Indexing")) {
          CompletableFuture.runAsync(action).join();
        }
      }
    };
  }

  /** Lists every record of every tree, with each term as its hash and as the disk gives it. */
  private static Set<String> stored(DatasetGraph tdb) {
    Set<String> records = new TreeSet<>();
    tdb.executeRead(
        () -> {
          records.add(new TreeSet<>(tdb.prefixes().stream().map(Object::toString).toList()) + "");
          for (NodeTupleTable table : StoredData.tables(TDBInternal.requireStorage(tdb))) {
            NodeTableTRDF terms = StoredTree.terms(table);
            Map<NodeId, String> hashes = new HashMap<>();
            terms
                .getIndex()
                .forEach(
                    entry ->
                        hashes.put(
                            NodeIdFactory.get(entry.getValue()),
                            HexFormat.of().formatHex(entry.getKey())));
            for (TupleIndex index : table.getTupleTable().getIndexes()) {
              index
                  .all()
                  .forEachRemaining(
                      tuple ->
                          records.add(
                              index.getName()
                                  + tuple.map(
                                      id ->
                                          id.isPtr()
                                              ? hashes.get(id) + terms.getNodeForNodeId(id)
                                              : TdbTerms.encode(id))));
            }
          }
        });
    return records;
  }

  private Set<String> stored() {
    return stored(Datasets.stock(database()));
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("specqp.histories", 1));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyTermAndRecordSurvivesAlsoIfItIsWrittenMeanwhile(int seed) {
    Random random = new Random(seed);
    DatabaseDisk disk =
        open(Settings.defaults().withSubjectScore(seed % 2 == 0 ? "none" : SQ.INLINKS));
    List<Quad> first = RandomData.quads(random, 700);
    List<Quad> second = RandomData.quads(random, 700);
    Consumer<List<Quad>> dropSome =
        quads ->
            dataset.executeWrite(
                () -> quads.stream().filter(q -> random.nextInt(3) == 0).forEach(dataset::delete));
    Datasets.add(dataset, first);
    OlderWrites.addDecimal(Datasets.stock(database()), iri("n1"), iri("p1"), "0.90");
    dataset.executeWrite(() -> dataset.prefixes().add("old", "http://example.org/old#"));
    dropSome.accept(first);

    List<Set<String>> last = new ArrayList<>();
    Runnable writes =
        () -> {
          // The first of these bring back terms that the copy has dropped.
          Datasets.add(dataset, first);
          Datasets.add(dataset, second);
          dropSome.accept(first);
          dropSome.accept(second);
          dataset.executeWrite(
              () -> {
                dataset.prefixes().delete("old");
                dataset.prefixes().add("new", "http://example.org/new#");
              });
          last.add(stored());
        };
    assertThat(Logs.of("org.specqp.store.tdb.IndexRecovery", () -> disk.compact(meanwhile(writes))))
        .noneMatch(line -> line.contains("Rebuilding"));
    assertThat(stored()).isEqualTo(last.get(0));
    assertIndexed(dataset);

    Datasets.add(dataset, RandomData.quads(random, 20));
    Set<String> written = stored();
    release();
    open(Settings.defaults());
    assertThat(stored()).isEqualTo(written);
    assertIndexed(dataset);
  }

  @Test
  void garbageAndUnusedTermsGoAndAnOlderReaderKeepsItsIndex() throws Exception {
    DatabaseDisk disk = open(Settings.defaults());
    update(dataset, "INSERT DATA { :secret :p0 'forget me' }");
    update(dataset, SCORED);
    update(dataset, "DELETE WHERE { :secret ?p ?o }");
    long garbage = disk.usage().garbage();
    assertThat(garbage).isGreaterThan(100_000);

    dataset.begin(TxnType.READ);
    CompletableFuture<DatabaseDisk.Compacted> result =
        CompletableFuture.supplyAsync(() -> disk.compact(QUIET), task -> new Thread(task).start());
    try {
      while (!result.isDone() && !Files.exists(database().resolve("Data-0002"))) {
        Thread.sleep(10);
      }
      CompletableFuture.runAsync(
              () -> {
                update(dataset, "INSERT DATA { :e :p0 :f }");
                assertIndexed(dataset);
              })
          .get(60, SECONDS);
      assertIndexed(dataset);
      assertThat(quads(dataset)).hasSize(4);
      assertThat(result).isNotDone();
    } finally {
      dataset.end();
    }
    assertThat(result.get().before() - result.get().after()).isPositive();
    assertThat(quads(dataset)).hasSize(5);
    assertThat(database().toFile().list())
        .containsExactlyInAnyOrder("Data-0002", "specqp.properties", "tdb.lock");
    assertThat(database().resolve("Data-0002/nodes-data.obj"))
        .content(StandardCharsets.ISO_8859_1)
        .contains("example.org/c")
        .doesNotContain("forget me", "secret");
  }

  @Test
  void aWriterThatFillsTheOldFilesWaitsForTheCopyAndLosesNothing() throws InterruptedException {
    DatabaseDisk disk = open(Settings.defaults());
    update(dataset, SCORED);
    AtomicInteger writes = new AtomicInteger();
    AtomicBoolean held = new AtomicBoolean();
    AtomicBoolean stop = new AtomicBoolean();
    Thread writer =
        new Thread(
            () -> {
              while (!stop.get() && writes.get() < 1500) {
                int n = writes.incrementAndGet();
                update(
                    dataset,
                    "INSERT DATA { :s%d :p0 :o GRAPH :g { :s%d :p0 :o } }".formatted(n, n));
              }
            });
    Runnable flood =
        () -> {
          writer.start();
          for (int look = 0; look < 3000 && writer.isAlive() && !held.get(); look++) {
            LockSupport.parkNanos(20_000_000);
            held.set(waitsToBegin(writer) && disk.usage().garbage() > 64L << 20);
          }
          stop.set(true);
        };
    disk.compact(meanwhile(flood));
    writer.join();
    assertThat(held).isTrue();
    assertThat(quads(dataset)).hasSize(4 + 2 * writes.get());
    assertIndexed(dataset);
  }

  private static boolean waitsToBegin(Thread writer) {
    return writer.getState() == Thread.State.WAITING
        && Arrays.stream(writer.getStackTrace())
            .anyMatch(frame -> frame.getMethodName().equals("begin"));
  }

  @Test
  void aFailureOrASecondCompactionLeavesTheDatabaseInService() {
    DatabaseDisk disk = open(Settings.defaults());
    update(dataset, SCORED);
    Set<String> before = stored();
    dataset.executeRead(
        () -> assertThatThrownBy(() -> disk.compact(QUIET)).hasMessageContaining("transaction"));
    Runnable failure =
        () -> {
          assertThatThrownBy(() -> disk.compact(QUIET)).hasMessageContaining("being compacted");
          throw new UncheckedIOException(new IOException("No space left on device"));
        };
    assertThatThrownBy(() -> disk.compact(meanwhile(failure)))
        .isInstanceOf(DiskFullException.class)
        .hasMessageContaining("as it was");
    assertThat(database().toFile().list())
        .containsExactlyInAnyOrder("Data-0001", "specqp.properties", "tdb.lock");
    assertThat(stored()).isEqualTo(before);
    update(dataset, "CLEAR ALL");
    disk.compact(QUIET);
    assertThat(quads(dataset)).isEmpty();
    update(dataset, SCORED);
    assertIndexed(dataset);
  }

  @Test
  void aLayoutOfTheUsersOwnAndAWrapperAroundTdb2AreKept() throws IOException {
    StoreParamsCodec.write(
        Location.create(Files.createDirectory(database())),
        StoreParams.builder("own").tripleIndexes(new String[] {"SPO", "POS"}).build());
    dataset = SpecQP.wrap(new DatasetGraphWrapper(Datasets.stock(database())), Settings.defaults());
    update(dataset, SCORED);
    DatabaseDisk.of(dataset).compact(meanwhile(() -> update(dataset, "INSERT DATA { :e :p0 1 }")));
    assertThat(database().resolve("Data-0002/OSP.dat")).doesNotExist();
    assertThat(quads(dataset)).hasSize(5);
    assertIndexed(dataset);
  }

  @Test
  void aBackupIsOneCommitWithTheSettingsAndOpensWithoutARebuild() throws IOException {
    DatabaseDisk disk = open(Settings.defaults().withDefaultScore(6).withWords(true));
    update(dataset, SCORED);
    Datasets.add(dataset, RandomData.quads(new Random(1), 50));
    dataset.executeWrite(() -> dataset.prefixes().add("specqp-log", "urn:place:7"));
    Files.writeString(database().resolve("specqp-rules.edited-1.ttl"), "# mine");
    Set<String> before = stored();
    String query = Queries.top("?s :p0 :d", 1);
    List<String> best = Queries.lines(dataset, query);
    Path backup = folder.resolve("backups/first");
    disk.backUp(backup, meanwhile(() -> update(dataset, "CLEAR ALL")));

    assertThat(backup.toFile().list())
        .containsExactlyInAnyOrder(
            "Data-0001",
            "specqp.properties",
            "specqp-rules.edited-1.ttl",
            "specqp-words.ttl",
            "tdb.lock");
    assertThat(backup.resolve("Data-0001/words")).isNotEmptyDirectory();
    assertThatThrownBy(() -> disk.backUp(backup, QUIET)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> disk.backUp(database().resolve("Data-copy"), QUIET))
        .isInstanceOf(BadInputException.class);
    DatasetGraph copy = Datasets.stock(backup);
    try {
      assertThat(Maintenance.checkIndex(copy)).isEmpty();
      assertThat(stored(copy)).isEqualTo(before);
      DatasetGraph ranked = SpecQP.wrap(copy, Settings.defaults());
      assertThat(Queries.lines(ranked, query)).hasSize(1).isEqualTo(best);
    } finally {
      Datasets.release(backup);
    }
  }
}
