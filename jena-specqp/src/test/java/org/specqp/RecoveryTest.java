package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Datasets.assertIndexed;
import static org.specqp.oracle.Datasets.awaitIndex;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Queries.explain;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Queries.top;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.loader.DataLoader;
import org.apache.jena.tdb2.loader.LoaderFactory;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.dataset.RankedDataset;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Logs;
import org.specqp.oracle.Syntax;
import org.specqp.store.tdb.IndexState;
import org.specqp.store.tdb.IndexedDatabase;

/** The index notices what it did not see, and the data comes to no harm. */
@Tag("slow")
class RecoveryTest {
  private static final String QUERY = top("?x :plays :piano", 5);
  private static final String ADD_CY = "INSERT DATA { :cy :plays :piano {| sq:score 20 |} }";
  private static final List<String> BEFORE = List.of("ada 1", "bo 0.5");
  private static final List<String> WITH_CY = List.of("cy 1", "ada 0.5", "bo 0.25");

  @TempDir Path temporary;
  private Path folder;

  @BeforeEach
  void createAndClose() {
    folder = temporary.resolve("db");
    update(
        open(),
        """
        INSERT DATA { :ada :plays :piano {| sq:score 10 ; :confidence 1 |} .
                      :bo :plays :piano {| sq:score 5 ; :confidence 4 |} }
        """);
    Datasets.release(folder);
  }

  @AfterEach
  void release() {
    Datasets.release(folder);
  }

  @Test
  void aCleanReopenRebuildsNothing() throws IOException {
    Path index = index();
    assertServes(open(), BEFORE);
    Datasets.release(folder);
    assertThat(Datasets.quads(Datasets.stock(folder))).hasSize(8);
    assertServes(reopen(), BEFORE);
    assertThat(index()).isEqualTo(index);
  }

  @Test
  void openingReadsNoListSoOnlyACheckFindsDamageInOne() throws IOException {
    Datasets.add(Datasets.stock(folder), WriteGuardsTest.manyQuads("s", 3000));
    reopen();
    Datasets.release(folder);
    Path index = index();
    try (RandomAccessFile file = new RandomAccessFile(index.resolve("lists.dat").toFile(), "rw")) {
      file.seek(file.length() / 2);
      file.write(new byte[1000]);
    }
    DatasetGraph dataset = open();
    assertThat(index()).isEqualTo(index);
    assertThat(SpecQP.check(DatasetFactory.wrap(dataset))).isNotEmpty();
  }

  @Test
  void writesByStockJenaAreNoticed() throws IOException {
    Path index = index();
    update(Datasets.stock(folder), ADD_CY);
    assertServes(reopen(), WITH_CY);
    assertThat(index()).isNotEqualTo(index);
  }

  @Test
  void writesThroughTheUnwrappedDatasetAreFollowed() {
    DatasetGraph dataset = open();
    assertServes(dataset, BEFORE);
    update(Datasets.stock(folder), ADD_CY);
    assertServes(dataset, WITH_CY);
  }

  @Test
  void aReaderThatOverlapsACommitKeepsItsSnapshotAndTheIndex() throws IOException {
    Path index = index();
    DatasetGraph dataset = open();
    dataset.begin(TxnType.READ);
    CompletableFuture.runAsync(() -> update(dataset, ADD_CY)).join();
    assertServes(dataset, BEFORE);
    dataset.abort();
    assertServes(dataset, WITH_CY);
    assertThat(index()).isEqualTo(index);
  }

  @Test
  void aBulkLoaderOnTheOpenDatabaseIsNoticed() {
    DatasetGraph dataset = open();
    DataLoader loader = LoaderFactory.phasedLoader(Datasets.stock(folder), (format, values) -> {});
    loader.startBulk();
    Syntax.quads(":cy :plays :piano {| sq:score 20 |} .")
        .forEach(quad -> loader.stream().triple(quad.asTriple()));
    loader.finishBulk();
    assertThat(lines(dataset, QUERY)).isEqualTo(WITH_CY);
    awaitIndex(dataset);
    assertServes(dataset, WITH_CY);
  }

  @Test
  void settingsSurviveACompactionByStockJena() {
    open(Settings.defaults().withScoreProperties(Syntax.NS + "confidence"));
    Datasets.release(folder);
    DatabaseMgr.compact(Datasets.stock(folder), true);
    assertServes(reopen(), List.of("bo 1", "ada 0.25"));
  }

  @Test
  void anOnlineCompactionIsFollowedByMoreWrites() {
    DatasetGraph dataset = open();
    DatabaseMgr.compact(Datasets.stock(folder), true);
    assertThat(lines(dataset, QUERY)).isEqualTo(BEFORE);
    update(dataset, ADD_CY);
    awaitIndex(dataset);
    assertServes(dataset, WITH_CY);
    assertServes(reopen(), WITH_CY);
  }

  @Test
  void aWriterThatWaitedForACompactionIsStillChecked() throws InterruptedException {
    DatasetGraph dataset = open();
    DatasetGraphSwitchable container = TDBInternal.getDatabaseContainer(Datasets.stock(folder));
    List<Quad> invalid = Syntax.quads(":cy :plays :piano {| sq:score -1 |} .");
    Runnable write = () -> invalid.forEach(quad -> dataset.getDefaultGraph().add(quad.asTriple()));
    FutureTask<Boolean> task = new FutureTask<>(() -> dataset.executeWrite(write), true);
    Thread writer = new Thread(task);
    container.startReadOnlyDatabase();
    writer.start();
    while (writer.getState() != Thread.State.WAITING) {
      Thread.sleep(1);
    }
    DatabaseMgr.compact(container, true);
    container.finishReadOnlyDatabase();
    assertThatThrownBy(task::get).hasCauseInstanceOf(BadInputException.class);
    awaitIndex(dataset);
    assertServes(dataset, BEFORE);
  }

  @Test
  void writesAreCheckedWhileAnOpenTransactionKeepsTheIndexOut() {
    DatasetGraph stock = Datasets.stock(folder);
    stock.begin(TxnType.READ);
    DatasetGraph dataset = CompletableFuture.supplyAsync(this::open).join();
    assertThatThrownBy(
            CompletableFuture.runAsync(() -> update(dataset, ADD_CY.replace("20", "-1")))::join)
        .hasCauseInstanceOf(BadInputException.class);
    CompletableFuture.runAsync(() -> update(dataset, ADD_CY)).join();
    stock.end();
    awaitIndex(dataset);
    assertServes(dataset, WITH_CY);
  }

  @Test
  void aCommitThatTheIndexCannotLogKeepsItsData() throws IOException {
    Path index = index();
    DatasetGraph dataset = open();
    Files.delete(index.resolve("changes.log"));
    Files.createDirectory(index.resolve("changes.log"));
    update(dataset, ADD_CY);
    assertThat(lines(dataset, QUERY)).isEqualTo(WITH_CY);
    awaitIndex(dataset);
    assertServes(dataset, WITH_CY);
    assertThat(index()).isNotEqualTo(index);
  }

  @Test
  void aCopiedFolderKeepsItsIndex() throws IOException {
    Path index = index();
    Path copy = temporary.resolve("copy");
    copy(folder, copy);
    folder = copy;
    assertServes(open(), BEFORE);
    assertThat(index().getFileName()).isEqualTo(index.getFileName());
  }

  @Test
  void anIndexRestoredFromAnEarlierStateIsNotBelieved() throws IOException {
    Path index = index();
    copy(index, temporary.resolve("old"));
    update(open(), ADD_CY);
    Datasets.release(folder);
    Files.move(index, temporary.resolve("new"));
    copy(temporary.resolve("old"), index);
    assertServes(open(), WITH_CY);
  }

  @Test
  void theIndexOfACopyThatWentAnotherWayIsNotBelieved() throws IOException {
    Path index = index();
    Path twin = temporary.resolve("twin");
    copy(folder, twin);
    update(SpecQP.open(twin, Settings.defaults()).asDatasetGraph(), ADD_CY.replace("20", "2"));
    Datasets.release(twin);
    update(open(), ADD_CY);
    Datasets.release(folder);
    Files.move(index, temporary.resolve("own"));
    copy(twin.resolve(folder.relativize(index)), index);
    assertServes(open(), WITH_CY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lists.dat", "lists.dir", "changes.log", "index.properties"})
  void aMissingOrTruncatedFileIsRebuilt(String name) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(index().resolve(name).toFile(), "rw")) {
      file.setLength(10);
    }
    assertServes(open(), BEFORE);
    Datasets.release(folder);
    Files.delete(index().resolve(name));
    assertServes(open(), BEFORE);
  }

  @Test
  void otherScoreSettingsRebuildAndAreRemembered() {
    Settings settings = Settings.defaults().withScoreProperties(Syntax.NS + "confidence");
    assertServes(open(settings), List.of("bo 1", "ada 0.25"));
    assertServes(reopen(), List.of("bo 1", "ada 0.25"));
  }

  @Test
  void whileTheIndexCannotBeWrittenQueriesScanAndWritesGoOn() throws IOException {
    Path obstacle = Files.createDirectory(folder.resolve("specqp.properties.tmp"));
    DatasetGraph dataset = open(Settings.defaults().withDefaultScore(2));
    assertThat(RankedDataset.find(dataset).indexState()).isEqualTo(IndexState.FAILED);
    update(dataset, ADD_CY);
    assertThat(explain(dataset, QUERY).usedIndex()).isFalse();
    assertThat(lines(dataset, QUERY)).isEqualTo(WITH_CY);
    Files.delete(obstacle);
    awaitIndex(dataset);
    assertServes(dataset, WITH_CY);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anIndexInAnOlderFormatIsRebuiltOnceWithItsSettings(int format) throws IOException {
    open(Settings.defaults().withScoreProperties(Syntax.NS + "confidence"));
    Datasets.release(folder);
    for (Path file :
        List.of(index().resolve("index.properties"), folder.resolve("specqp.properties"))) {
      Files.writeString(file, Files.readString(file).replace("format=3", "format=" + format));
    }
    Path old = index();

    assertThat(
            Logs.of(
                "org.specqp.store.tdb.IndexRecovery",
                () -> assertThat(IndexedDatabase.check(Datasets.stock(folder))).isEmpty()))
        .first()
        .asString()
        .contains("Rebuilding", "format " + format);
    Path rebuilt = index();
    assertServes(reopen(), List.of("bo 1", "ada 0.25"));
    assertThat(index()).isEqualTo(rebuilt).isNotEqualTo(old);
  }

  @Test
  void aNewerFormatIsRefusedByNameAndLeftAlone() throws IOException {
    Path file = index().resolve("index.properties");
    Files.writeString(file, Files.readString(file).replace("format=3", "format=99"));
    assertThatThrownBy(this::open)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("index.properties", "format 99", "Upgrade");
    assertThat(file).content().contains("format=99");
    assertThat(Datasets.quads(Datasets.stock(folder))).hasSize(8);
  }

  private static void assertServes(DatasetGraph dataset, List<String> expected) {
    assertThat(lines(dataset, QUERY)).isEqualTo(expected);
    assertIndexed(dataset);
  }

  private DatasetGraph open() {
    return open(Settings.defaults());
  }

  private DatasetGraph open(Settings settings) {
    return SpecQP.open(folder, settings).asDatasetGraph();
  }

  private DatasetGraph reopen() {
    Datasets.release(folder);
    return open();
  }

  private Path index() throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(path -> path.endsWith("changes.log")).findAny().orElseThrow().getParent();
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> all = Files.walk(from)) {
      for (Path path : all.toList()) {
        Files.copy(path, to.resolve(from.relativize(path)));
      }
    }
  }
}
