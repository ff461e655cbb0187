package org.specqp.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Syntax.iri;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.DatabaseMgr;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.OlderWrites;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;

/** What reads as a triple is deleted as that triple, however TDB2 stores it. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DeletesTest {
  private static final Settings RAW = Settings.defaults().withNormalize(false);

  /** The ways to stack a ranked dataset on TDB2. */
  enum Stack {
    BARE,
    TEXT_INSIDE,
    TEXT_OUTSIDE;

    DatasetGraph on(DatasetGraph tdb) {
      DatasetGraph ranked =
          SpecQP.wrap(this == TEXT_INSIDE ? TextReadersTest.searched(tdb) : tdb, RAW);
      return this == TEXT_OUTSIDE ? TextReadersTest.searched(ranked) : ranked;
    }
  }

  @ParameterizedTest
  @EnumSource
  void aScoreWithTrailingZerosCanBeLowered(Stack stack) {
    DatasetGraph tdb = DatabaseMgr.createDatasetGraph();
    Datasets.add(
        tdb,
        Syntax.quads(":ada :plays :piano ~ :r . :g { :bo :plays :harp {| sq:score 0.500 |} }"));
    OlderWrites.addDecimal(tdb, iri("r"), Scoring.SCORE, "0.90");
    DatasetGraph dataset = stack.on(tdb);
    String lower = "DELETE { ?r sq:score ?o } INSERT { ?r sq:score 0.1 } WHERE { ?r sq:score ?o }";

    update(dataset, lower + " ; WITH :g " + lower);

    assertThat(
            lines(
                dataset,
                "SELECT ?x ?score { { ?x :plays ?i %1$s } UNION { GRAPH :g { ?x :plays ?i %1$s } } }"
                    .formatted(Queries.BIND)))
        .containsExactly("ada 0.1", "bo 0.1");
    Datasets.assertIndexed(dataset);
  }

  @ParameterizedTest
  @EnumSource
  void everyWayToDeleteReachesThem(Stack stack) {
    DatasetGraph tdb = DatabaseMgr.createDatasetGraph();
    DatasetGraph dataset = stack.on(tdb);
    Quad quad = Syntax.quads(":book :price 19.9 .").get(0);
    List<Runnable> deletions =
        new ArrayList<>(
            List.of(
                () -> dataset.delete(quad),
                () -> dataset.delete(Quad.create(Quad.defaultGraphNodeGenerated, quad.asTriple())),
                () ->
                    dataset.delete(
                        quad.getGraph(), quad.getSubject(), quad.getPredicate(), quad.getObject()),
                () -> dataset.deleteAny(quad.getGraph(), quad.getSubject(), Node.ANY, Node.ANY),
                () -> dataset.getDefaultGraph().delete(quad.asTriple()),
                () -> dataset.getDefaultGraph().clear(),
                dataset::clear,
                () -> update(dataset, "CLEAR ALL"),
                () -> update(dataset, "DELETE DATA { :book :price 19.90 }"),
                () -> update(dataset, "DELETE WHERE { ?s ?p ?o }")));
    if (stack != Stack.TEXT_OUTSIDE) {
      // A text dataset on the outside deletes what a plain search finds.
      deletions.add(() -> dataset.getDefaultGraph().remove(null, null, quad.getObject()));
    }
    for (Runnable deletion : deletions) {
      OlderWrites.addDecimal(tdb, quad.getSubject(), quad.getPredicate(), "19.90");
      OlderWrites.addDecimal(tdb, quad.getSubject(), quad.getPredicate(), "19.9000");
      dataset.executeWrite(deletion);
      assertThat(Datasets.quads(tdb)).as("deletion %s", deletions.indexOf(deletion)).isEmpty();
    }
    Datasets.assertIndexed(dataset);
  }

  @Test
  void clearingAGraphEndsHoweverManyOfThemItHas() {
    DatasetGraph tdb = DatabaseMgr.createDatasetGraph();
    tdb.executeWrite(
        () ->
            IntStream.range(0, 1100)
                .forEach(n -> OlderWrites.addDecimal(tdb, iri("s" + n), iri("price"), "0.90")));
    update(Stack.BARE.on(tdb), "CLEAR DEFAULT");
    assertThat(Datasets.quads(tdb)).isEmpty();
  }

  @Test
  void termsThatAreReadInAnotherSpellingAreDeletedWithNothingCached(@TempDir Path folder) {
    String kept = ":s :p 0.91, 1, 1e301, <<( :a :b 2 )>>, 'x'@en . :t :p 0.90 .";
    Datasets.add(
        Datasets.stock(folder),
        Syntax.quads(
            ":s :p 1e300, '4611686018427387904'^^xsd:long, <<( :a :b 01 )>>, <<( :a :b 1e0 )>>, 0.90 ."));
    Datasets.release(folder);
    List<Quad> read = Datasets.quads(Datasets.stock(folder));
    Datasets.add(Datasets.stock(folder), Syntax.quads(kept));
    Datasets.release(folder);

    DatasetGraph dataset = SpecQP.open(folder, RAW).asDatasetGraph();
    dataset.executeWrite(() -> read.forEach(dataset::delete));

    assertThat(Datasets.quads(dataset))
        .hasSameSizeAs(Syntax.quads(kept))
        .doesNotContainAnyElementsOf(read);
    Datasets.assertIndexed(dataset);
    Datasets.release(folder);
  }
}
