package org.specqp.tools.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.store.tupletable.TupleIndex;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.LoadListener;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.tools.file.DataFile;
import org.specqp.tools.table.ReadOptions;

/** A database that was sorted and packed, against one that stock Jena filled triple by triple. */
class BulkLoadTest {
  private static final LoadListener QUIET =
      new LoadListener() {
        @Override
        public void warning(String message) {}
      };

  @TempDir Path folder;

  private static DatasetGraph connect(Path location) {
    return DatabaseMgr.connectDatasetGraph(location.toString());
  }

  @ParameterizedTest(name = "{0} statements, {1} terms at a time, runs of {2}, in {3} loads")
  @CsvSource({
    "0, 16, 16, 1",
    "1, 16, 16, 1",
    "40, 1, 3, 1",
    "400, 30, 50, 1",
    "400, 99999, 99999, 1",
    "2500, 700, 500, 1",
    "60, 1, 3, 2",
    "400, 99999, 99999, 3"
  })
  void equalsWhatStockJenaLoadsAndStaysEqualThroughUpdates(
      int statements, int terms, int runRecords, int loads) throws IOException {
    for (int seed = 0; seed < Integer.getInteger("specqp.histories", 1); seed++) {
      Random random = new Random(31L * seed + statements + terms);
      List<String> parts =
          Stream.generate(() -> RandomData.trig(random, statements)).limit(loads).toList();
      Path file = Files.writeString(folder.resolve("data.trig"), String.join("", parts));
      Path ours = folder.resolve("ours" + seed);
      Path stock = folder.resolve("stock" + seed);
      Settings settings =
          Settings.defaults()
              .withSubjectScore(
                  List.of("none", SQ.INLINKS, "http://example.org/fans").get(random.nextInt(3)));
      List<String> summary = new ArrayList<>();
      for (String part : parts) {
        List<Path> files = List.of(Files.writeString(folder.resolve("part.trig"), part));
        Loader loader =
            new Loader(DataFile.find(files, null, InputStream.nullInputStream()), ReadOptions.NONE);
        summary.clear();
        new DatabaseLoad(loader, settings, QUIET, new BulkLoad.Memory(terms, runRecords, 10))
            .into(ours)
            .summary()
            .describe(summary::add, warning -> {});
      }
      summary.removeIf(line -> line.startsWith("The database had data"));
      assertThat(ours.resolve("Data-000" + loads)).as("each addition is merged").exists();
      DatasetGraph filled = connect(stock);
      filled.executeWrite(
          () ->
              RDFParser.source(file)
                  .errorHandler(ErrorHandlerFactory.errorHandlerNoWarnings)
                  .parse(filled));
      TDBInternal.expel(filled);

      compare(connect(ours), connect(stock), file, settings, summary);
      TDBInternal.expel(connect(ours));
      TDBInternal.expel(connect(stock));
    }
  }

  private static void compare(
      DatasetGraph ours, DatasetGraph stock, Path file, Settings settings, List<String> summary) {
    assertThat(IndexedDatabase.check(ours)).isEmpty();
    ScoreSettings scores = IndexedDatabase.settingsFor(ours, Settings.defaults());
    assertThat(scores).isEqualTo(ScoreSettings.DEFAULTS.overriddenBy(settings));
    List<String> expected = new ArrayList<>();
    IndexSummary.of(IndexedDatabase.rebuild(stock, settings, line -> {}), scores, stock)
        .describe(expected::add, warning -> {});
    assertThat(summary).isEqualTo(expected);
    assertThat(ours.calculateRead(() -> ours.prefixes().getMappingCopy()))
        .isEqualTo(stock.calculateRead(() -> stock.prefixes().getMappingCopy()));
    assertSame(ours, stock);

    // Every term as it was written has to be found by its hash, and every index has to take writes.
    List<Quad> written =
        RDFParser.source(file)
            .errorHandler(ErrorHandlerFactory.errorHandlerNoWarnings)
            .toDatasetGraph()
            .stream()
            .toList();
    ours.executeRead(() -> assertThat(written).allMatch(ours::contains));
    for (DatasetGraph data : List.of(ours, stock)) {
      data.executeWrite(
          () -> {
            for (int i = 0; i < written.size(); i++) {
              Quad quad = written.get(i);
              if (i % 5 > 0) {
                data.delete(quad);
              } else {
                data.add(
                    quad.getGraph(),
                    quad.getSubject(),
                    quad.getPredicate(),
                    NodeFactory.createLiteralString("new" + i));
              }
            }
          });
    }
    assertSame(ours, stock);
  }

  private static void assertSame(DatasetGraph ours, DatasetGraph stock) {
    Map<String, List<String>> actual = contents(ours);
    contents(stock)
        .forEach(
            (index, expected) -> {
              assertThat(ListUtils.subtract(actual.get(index), expected))
                  .as("only in our %s", index)
                  .isEmpty();
              assertThat(ListUtils.subtract(expected, actual.get(index)))
                  .as("missing from our %s", index)
                  .isEmpty();
            });
  }

  /** Reads each index by itself. Inlined values are compared by their ids, which say more. */
  private static Map<String, List<String>> contents(DatasetGraph data) {
    DatasetGraphTDB storage = TDBInternal.requireStorage(data);
    Map<String, List<String>> contents = new TreeMap<>();
    data.executeRead(
        () -> {
          for (NodeTupleTable table :
              List.of(
                  storage.getTripleTable().getNodeTupleTable(),
                  storage.getQuadTable().getNodeTupleTable())) {
            NodeTable nodes = table.getNodeTable().baseNodeTable();
            // NodeId.equals ignores the type, so it takes the integer 0 for the term at offset 0.
            Map<Long, String> texts = new HashMap<>();
            Function<NodeId, String> text =
                id ->
                    id.isInline()
                        ? id.toString()
                        : texts.computeIfAbsent(
                            id.getPtrLocation(),
                            offset -> NodeFmtLib.strNT(nodes.getNodeForNodeId(id)));
            for (TupleIndex index : table.getTupleTable().getIndexes()) {
              contents.put(
                  index.getName(),
                  Iter.asStream(index.all())
                      .map(tuple -> tuple.stream().map(text).toList().toString())
                      .sorted()
                      .toList());
            }
          }
        });
    return contents;
  }

  @Test
  void commonTermsAreWrittenWithoutJena() {
    JenaSystem.init();
    assertThat(TermCodec.DIRECT).isTrue();
  }
}
