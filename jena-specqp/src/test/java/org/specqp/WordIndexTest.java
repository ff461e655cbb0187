package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.host.DatabaseDisk;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Queries;

/** The word index on disk, through what can happen to a database. */
class WordIndexTest {
  private static final String QUERY =
      "SELECT ?x { ?x :says 'viewer'^^sq:words" + Queries.BIND + "} ORDER BY DESC(?score) ?x";

  @TempDir Path scratch;
  private Path folder;
  private Path files;
  private DatasetGraph data;

  @BeforeEach
  void create() {
    folder = scratch.resolve("db");
    files = folder.resolve("Data-0001/words");
    data = SpecQP.wrap(Datasets.stock(folder), Settings.defaults().withWords(true));
    Datasets.update(data, "INSERT DATA { :a :says 'image viewer' }");
  }

  @AfterEach
  void release() {
    Datasets.release(folder);
  }

  private void reopen(Settings settings) {
    Datasets.release(folder);
    data = SpecQP.wrap(Datasets.stock(folder), settings);
  }

  private void assertFinds(String source, String... subjects) {
    assertThat(Queries.lines(data, QUERY)).containsExactly(subjects);
    assertThat(Queries.explain(data, QUERY).toString()).contains("words by " + source);
  }

  private static String filler(String word) {
    return IntStream.range(0, 1500)
        .mapToObj(i -> ":f :filler '%s number %d of the many' .".formatted(word, i))
        .collect(Collectors.joining());
  }

  @Test
  void itIsRememberedUntilItIsTurnedOff() {
    reopen(Settings.defaults());
    assertFinds("index", "a");
    reopen(Settings.defaults().withWords(false));
    reopen(Settings.defaults());
    assertFinds("scan", "a");
    assertThat(files).doesNotExist();
  }

  @Test
  void itCatchesUpWithSmallAndLargeWritesOfPlainJena() {
    assertFinds("index", "a");
    Datasets.update(Datasets.stock(folder), "INSERT DATA { :b :says 'viewer' }");
    assertFinds("index", "b", "a");
    Datasets.update(data, "INSERT DATA { " + filler("viewer") + " :c :says 'viewers' }");
    assertFinds("index", "b", "a", "c");
    reopen(Settings.defaults());
    assertFinds("index", "b", "a", "c");
  }

  @Test
  void aCompactionAndABackupKeepIt() {
    Datasets.update(data, "INSERT DATA { :b :says 'viewer' } ; DELETE WHERE { :a ?p ?o }");
    DatabaseDisk.of(data).compact(new LoadListener() {});
    assertThat(folder.resolve("Data-0002/words")).isNotEmptyDirectory();
    assertFinds("index", "b");
    DatabaseDisk.of(data).backUp(scratch.resolve("copy"), new LoadListener() {});
    Datasets.release(folder);
    folder = scratch.resolve("copy");
    reopen(Settings.defaults());
    assertFinds("index", "b");
  }

  @Test
  void halfATermThatAKillLeftSwallowsNoOther() throws IOException {
    Datasets.release(folder);
    // The start of a string of 32 bytes, which the next terms would fill.
    byte[] cut = {0x3C, 0x18, 0x20, 'v', 'i'};
    Files.write(folder.resolve("Data-0001/nodes-data.obj"), cut, StandardOpenOption.APPEND);
    reopen(Settings.defaults());
    Datasets.update(data, "INSERT DATA { :a :says 'x' . :b :says 'viewer' }");
    assertFinds("index", "b", "a");
  }

  @Test
  void damagedFilesAndThoseOfAnotherDatabaseAreMadeAnew() throws IOException {
    Path other = scratch.resolve("other");
    Datasets.update(Datasets.stock(other), "INSERT DATA { :z :says 'other' }");
    SpecQP.wrap(Datasets.stock(other), Settings.defaults().withWords(true));
    Datasets.release(other);
    FileUtils.deleteDirectory(files.toFile());
    FileUtils.copyDirectory(other.resolve("Data-0001/words").toFile(), files.toFile());
    reopen(Settings.defaults());
    assertFinds("index", "a");
    Datasets.release(folder);
    try (Stream<Path> all = Files.list(files)) {
      for (Path file : all.filter(each -> each.toString().endsWith(".tim")).toList()) {
        Files.writeString(file, "cut");
      }
    }
    reopen(Settings.defaults());
    assertFinds("index", "a");
  }

  @Test
  void aWriterFindsItsOwnWordsAndAnOlderReaderDoesNot() {
    data.executeRead(
        () -> {
          CompletableFuture.runAsync(
                  () -> {
                    data.executeWrite(
                        () -> {
                          Datasets.update(data, "INSERT DATA { :b :says 'viewer' }");
                          assertFinds("scan", "b", "a");
                        });
                    assertFinds("index", "b", "a");
                  })
              .join();
          assertFinds("index", "a");
        });
    assertThat(Queries.lines(data, QUERY)).isEqualTo(List.of("b", "a"));
  }
}
