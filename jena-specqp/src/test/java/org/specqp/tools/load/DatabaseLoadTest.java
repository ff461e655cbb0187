package org.specqp.tools.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.query.Dataset;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.params.StoreParams;
import org.apache.jena.tdb2.params.StoreParamsCodec;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.BadInputException;
import org.specqp.FileLoader;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.SpecQPException;
import org.specqp.oracle.Datasets;

class DatabaseLoadTest {
  private static final String PREFIXES =
      "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>\n";

  @TempDir Path folder;
  private final List<String> heard = new ArrayList<>();
  private final LoadListener listener =
      new LoadListener() {
        @Override
        public void step(String line) {
          heard.add(line);
        }

        @Override
        public void summary(String line) {
          heard.add(line);
        }
      };

  private Path database() {
    return folder.resolve("db");
  }

  private FileLoader loader(String turtle) throws IOException {
    heard.clear();
    return FileLoader.of(Files.writeString(folder.resolve("data.ttl"), PREFIXES + turtle))
        .withListener(listener);
  }

  private String best() {
    Dataset dataset = SpecQP.open(database(), Settings.defaults());
    try {
      assertThat(SpecQP.check(dataset)).isEmpty();
      String query =
          PREFIXES + "SELECT ?s (sq:score() AS ?v) { ?s :p ?o } ORDER BY DESC(?v) LIMIT 1";
      return dataset.calculateRead(
          () ->
              QueryExec.dataset(dataset.asDatasetGraph())
                  .query(query)
                  .select()
                  .next()
                  .get("s")
                  .getLocalName());
    } finally {
      TDBInternal.expel(DatabaseMgr.connectDatasetGraph(database().toString()), true);
    }
  }

  private static String many(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> ":s" + i + " :p :" + "o".repeat(500) + " {| sq:score " + i + " |} .\n")
        .collect(Collectors.joining());
  }

  @Test
  void aSmallFileChangesTheIndexOfALargeDatabaseAndNewSettingsRebuildIt() throws IOException {
    assertThat(loader(many(2500)).load(database(), Settings.defaults())).isEqualTo(7500);
    loader(":new :p :o {| sq:score 9999 |} .").load(database(), Settings.defaults());
    assertThat(heard).doesNotContain("Indexing").anyMatch(line -> line.contains("index updated"));
    assertThat(database().resolve("Data-0001/specqp-1")).isDirectory();
    assertThat(best()).isEqualTo("new");

    Settings high = Settings.defaults().withDefaultScore(1e6);
    assertThatThrownBy(() -> loader(":bad :p").load(database(), high))
        .isInstanceOf(BadInputException.class);
    loader(":plain :p :o .").load(database(), Settings.defaults());
    assertThat(best()).isEqualTo("new");
    loader(":other :q :o .").load(database(), high);
    assertThat(best()).isEqualTo("plain");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Reading", "Sorting", "Indexing", "sorting and writing"})
  void aFailureAtAnyStepLeavesNothing(String failing) throws IOException {
    LoadListener breaking =
        new LoadListener() {
          @Override
          public void step(String line) {
            if (line.strip().startsWith(failing)) {
              throw new UncheckedIOException(new IOException("No space left on device"));
            }
          }
        };
    FileLoader loader = loader(many(3));
    assertThatThrownBy(() -> loader.withListener(breaking).load(database(), Settings.defaults()))
        .isInstanceOf(SpecQPException.class)
        .hasMessageContainingAll("No space left", "Nothing was loaded");
    assertThat(database()).doesNotExist();
    loader.load(database(), Settings.defaults());
    assertThat(best()).isEqualTo("s2");
  }

  @Test
  void aLargeAdditionIsMergedWholeOrNotAtAllAlsoUnderAnOpenDataset() throws IOException {
    loader(":first :p :o .").load(database(), Settings.defaults());
    Dataset open = SpecQP.open(database(), Settings.defaults());
    String large = "PREFIX more: <http://example.org/more#>\n" + many(340);
    Settings other = Settings.defaults().withScoreProperties("http://example.org/trust");
    assertThatThrownBy(
            () -> loader(large + ":r :trust 'x' . :a :p :b ~ :r .").load(database(), other))
        .hasMessageContaining("is not a valid value");
    assertThat(database().toFile().list())
        .containsExactlyInAnyOrder("Data-0001", "specqp.properties", "tdb.lock");
    assertThat(database().resolve("specqp.properties")).content().doesNotContain("trust");
    assertThat(open.calculateRead(() -> open.getDefaultModel().size())).isEqualTo(1);

    loader(large).load(database(), Settings.defaults());
    assertThat(database().resolve("Data-0001")).doesNotExist();
    assertThat(Datasets.indexServes(open.asDatasetGraph())).isTrue();
    assertThat(open.calculateRead(() -> open.getDefaultModel().size())).isEqualTo(1021);
    assertThat(open.calculateRead(() -> open.getPrefixMapping().getNsPrefixMap()))
        .containsOnlyKeys("", "sq", "more");
    assertThat(best()).isEqualTo("s339");
  }

  @Test
  void theNextLoadClearsWhatAKilledOneLeft() throws IOException {
    Path left = Files.createDirectories(database().resolve(Staging.NAME).resolve(Staging.STORAGE));
    Files.writeString(left.resolve("SPO.dat"), "half");
    assertThatThrownBy(() -> new DatabaseFolder(database()).open())
        .hasMessageContaining("interrupted");
    loader(many(2)).load(database(), Settings.defaults());
    assertThat(database().toFile().list())
        .containsExactlyInAnyOrder("Data-0001", "specqp.properties", "tdb.lock");
    assertThat(best()).isEqualTo("s1");
  }

  @Test
  void aScoreThatTurnsOutToBeInvalidStopsTheLoadWithItsLine() {
    Settings trust = Settings.defaults().withScoreProperties("http://example.org/trust");
    assertThatThrownBy(() -> loader(":r :trust 'x' .\n:a :p :b ~ :r .").load(database(), trust))
        .hasMessageContaining("line 2: \"x\" is not a valid value");
    assertThat(database()).doesNotExist();
  }

  @Test
  void aLayoutOfTheUsersOwnIsKept() throws IOException {
    StoreParams layout =
        StoreParams.builder("own").tripleIndexes(new String[] {"SPO", "POS"}).build();
    StoreParamsCodec.write(Location.create(Files.createDirectory(database())), layout);
    loader(many(2)).load(database(), Settings.defaults());
    assertThat(database().resolve("Data-0001/OSP.dat")).doesNotExist();
    assertThat(best()).isEqualTo("s1");
  }

  @Test
  void anOpenDatasetStaysOpenAndSeesTheLoad() throws IOException {
    Dataset open = SpecQP.open(database(), Settings.defaults());
    loader(many(2)).load(database(), Settings.defaults());
    loader(":more :p 99999999999999999999 {| sq:score 7 |} .").load(open, Settings.defaults());
    assertThat(open.calculateRead(() -> open.getDefaultModel().size())).isEqualTo(9);
    assertThat(best()).isEqualTo("more");
  }
}
