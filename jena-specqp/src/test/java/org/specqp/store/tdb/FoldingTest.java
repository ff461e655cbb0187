package org.specqp.store.tdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.specqp.oracle.Datasets.assertIndexed;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Queries.top;
import static org.specqp.oracle.Syntax.iri;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.dataset.RankedDataset;
import org.specqp.oracle.Datasets;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.build.Draft;
import org.specqp.store.tdb.format.Commit;
import org.specqp.store.tdb.format.Delta;
import org.specqp.store.tdb.format.IndexFiles;

/** Recent changes move into a new base without anyone noticing. */
@Timeout(300)
class FoldingTest {
  private static final String QUERY = top("?x :plays :piano", 5);
  private static final String ADD_CY = "INSERT DATA { :cy :plays :piano {| sq:score 20 |} }";
  private static final List<String> BEFORE = List.of("ada 1", "bo 0.5");
  private static final List<String> WITH_CY = List.of("cy 1", "ada 0.5", "bo 0.25");

  @TempDir Path temporary;
  private Path folder;
  private DatasetGraph dataset;

  @BeforeEach
  void create() {
    folder = temporary.resolve("db");
    open();
    update(
        dataset,
        "INSERT DATA { :ada :plays :piano {| sq:score 10 |} . :bo :plays :piano {| sq:score 5 |} }");
  }

  private void open() {
    Datasets.release(folder);
    dataset = SpecQP.open(folder, Settings.defaults()).asDatasetGraph();
  }

  @AfterEach
  void release() {
    Datasets.release(folder);
  }

  private List<String> bases() throws IOException {
    try (Stream<Path> entries = Files.list(folder.resolve("Data-0001"))) {
      return entries
          .map(entry -> entry.getFileName().toString())
          .filter(name -> name.matches("specqp-[0-9].*"))
          .sorted()
          .toList();
    }
  }

  private void assertServesAfterReopening(List<String> expected) throws IOException {
    assertThat(lines(dataset, QUERY)).isEqualTo(expected);
    assertIndexed(dataset);
    List<String> bases = bases();
    open();
    assertThat(bases()).as("no rebuild").hasSize(1).isEqualTo(bases);
    assertThat(lines(dataset, QUERY)).isEqualTo(expected);
    assertIndexed(dataset);
  }

  @Test
  void aReaderKeepsItsBaseWhichGoesWhenItEnds() throws IOException {
    dataset.begin(TxnType.READ);
    CompletableFuture.runAsync(
            () -> {
              update(dataset, ADD_CY);
              Folds.fold(dataset);
            })
        .join();
    assertThat(bases()).containsExactly("specqp-1", "specqp-2");
    assertThat(lines(dataset, QUERY)).isEqualTo(BEFORE);
    assertIndexed(dataset);
    dataset.abort();
    assertThat(bases()).containsExactly("specqp-2");
    assertServesAfterReopening(WITH_CY);
  }

  @Test
  void aWriterThatAFoldOvertakesCommitsToTheNewBase() throws IOException {
    dataset.executeWrite(
        () -> {
          update(dataset, ADD_CY);
          assertThat(lines(dataset, QUERY)).isEqualTo(WITH_CY);
          CompletableFuture.runAsync(() -> Folds.fold(dataset)).join();
        });
    assertThat(bases()).containsExactly("specqp-2");
    assertServesAfterReopening(WITH_CY);
  }

  @Test
  void commitsDuringAFoldAreCarriedOver() throws IOException {
    addMany("s", 3000);
    CompletableFuture<Void> folds =
        CompletableFuture.runAsync(() -> IntStream.range(0, 5).forEach(n -> Folds.fold(dataset)));
    for (int n = 0; !folds.isDone(); n++) {
      addMany("during" + n, 2);
    }
    folds.join();
    assertThat(bases()).containsExactly("specqp-6");
    assertServesAfterReopening(BEFORE);
  }

  @Test
  void manyChangesAreFoldedUnasked() throws IOException {
    addMany("s", 9000);
    // Closing waits a while for a fold.
    open();
    assertThat(bases()).containsExactly("specqp-2");
    assertThat(folder.resolve("Data-0001/specqp-2/changes.log").toFile().length()).isLessThan(100);
    assertServesAfterReopening(BEFORE);
  }

  @Test
  void aFoldWithNoRoomLeavesTheIndexAsItWas() throws IOException {
    Path away = Files.move(folder, temporary.resolve("away"));
    Folds.fold(dataset);
    Files.move(away, folder);
    update(dataset, ADD_CY);
    assertThat(bases()).containsExactly("specqp-1");
    assertServesAfterReopening(WITH_CY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lists.dat", "lists.dir", "changes.log"})
  @EnabledOnOs(OS.LINUX)
  void aDiskThatFillsUnderANewBaseLeavesNothingOfIt(String file) throws IOException {
    IndexFiles files = IndexFiles.of(Location.create(folder.resolve("Data-0001")));
    try (Draft draft = new Draft(files, ScoreSettings.DEFAULTS)) {
      Files.createSymbolicLink(
          folder.resolve("Data-0001/specqp-2.tmp/" + file), Path.of("/dev/full"));
      assertThatIOException()
          .isThrownBy(() -> draft.write(new Commit.Stamp(0, 0), sink -> sink.accept(1, 0, 0, 0)))
          .withMessageContaining("No space");
    }
    assertServesAfterReopening(BEFORE);
  }

  @Test
  void aFoldDoesNotPassDamageOn() throws IOException {
    Folds.fold(dataset);
    try (RandomAccessFile file =
        new RandomAccessFile(folder.resolve("Data-0001/specqp-2/lists.dat").toFile(), "rw")) {
      file.seek(file.length() - 1);
      file.write(1);
    }
    Folds.fold(dataset);
    Datasets.awaitIndex(dataset);
    assertServesAfterReopening(BEFORE);
  }

  @Test
  void whatAKillLeavesNeedsNoRebuild() throws IOException {
    Datasets.release(folder);
    Path before = temporary.resolve("before");
    FileUtils.copyDirectory(folder.toFile(), before.toFile());
    open();
    update(dataset, ADD_CY);
    Datasets.release(folder);
    // The log is ahead of the data and ends in a torn entry, and a fold was under way.
    Path log = Path.of("Data-0001/specqp-1/changes.log");
    Files.write(before.resolve(log), Files.readAllBytes(folder.resolve(log)));
    Files.write(before.resolve(log), new byte[40], StandardOpenOption.APPEND);
    Files.createDirectory(before.resolve("Data-0001/specqp-2.tmp"));
    folder = before;
    open();
    assertThat(bases()).containsExactly("specqp-1");
    assertThat(lines(dataset, QUERY)).isEqualTo(BEFORE);
    update(dataset, ADD_CY.replace("20", "40"));
    assertServesAfterReopening(List.of("cy 1", "ada 0.25", "bo 0.125"));
  }

  @Test
  @Tag("slow")
  void aTransactionTooLargeForTheHeapCommitsWithANewBase() throws IOException {
    int many = (int) (Runtime.getRuntime().maxMemory() / 16 / Delta.RECORD_BYTES / 10) + 1000;
    for (boolean commits : List.of(false, true)) {
      dataset.begin(TxnType.WRITE);
      IntStream.range(0, many)
          .forEach(n -> dataset.add(iri("g"), iri("s" + n / 300), iri("p"), iri("o" + n % 300)));
      update(dataset, ADD_CY);
      assertThat(lines(dataset, QUERY)).isEqualTo(WITH_CY);
      if (commits) {
        dataset.commit();
      } else {
        dataset.abort();
      }
      assertThat(RankedDataset.find(dataset).indexState()).isEqualTo(IndexState.READY);
      assertThat(bases()).containsExactly(commits ? "specqp-2" : "specqp-1");
      assertServesAfterReopening(commits ? WITH_CY : BEFORE);
    }
  }

  private void addMany(String prefix, int count) {
    dataset.executeWrite(
        () ->
            IntStream.range(0, count)
                .forEach(
                    n -> dataset.add(Quad.defaultGraphIRI, iri(prefix + n), iri("p"), iri("o"))));
  }
}
