package org.specqp.jena;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Syntax.iri;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.graph.Node;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.params.StoreParams;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.sys.DatabaseConnection;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** TDB2's caches of terms, under a reader that began before the commit of those terms. */
class TermCacheDefectsTest {
  /** More than a commit passes on to the caches, so that some are in them and some are not. */
  private static final List<Node> TERMS =
      IntStream.range(0, 1500).mapToObj(n -> iri("p" + n)).toList();

  private final DatasetGraph stock =
      DatabaseConnection.connectCreate(
              Location.mem(),
              StoreParams.builder("small", StoreParams.getDftMemStoreParams())
                  .node2NodeIdCacheSize(10_000)
                  .nodeId2NodeCacheSize(10)
                  .nodeMissCacheSize(10_000)
                  .build(),
              null)
          .getDatasetGraph();

  private static void asOlderReader(DatasetGraph dataset, Runnable read) {
    dataset.executeRead(
        () -> {
          CompletableFuture.runAsync(
                  () ->
                      dataset.executeWrite(
                          () ->
                              TERMS.forEach(
                                  term -> dataset.getDefaultGraph().add(iri("s"), term, iri("o")))))
              .join();
          read.run();
        });
  }

  private long found() {
    return TERMS.stream()
        .filter(term -> stock.getDefaultGraph().contains(Node.ANY, term, Node.ANY))
        .count();
  }

  private static List<String> ranked(DatasetGraph dataset, Node term) {
    return lines(dataset, "SELECT ?x { ?x <" + term.getURI() + "> :o } ORDER BY DESC(sq:score())");
  }

  @Test
  void stockJenaGivesItIdsThatItCannotRead() {
    NodeTable table =
        TDBInternal.requireStorage(stock).getTripleTable().getNodeTupleTable().getNodeTable();
    assertThatThrownBy(
            () ->
                asOlderReader(
                    stock,
                    () ->
                        TERMS.forEach(
                            term -> table.getNodeForNodeId(table.getNodeIdForNode(term)))))
        .hasMessageContaining("Out of bounds");
  }

  @Test
  void stockJenaLetsItHideTermsFromLaterReaders() {
    asOlderReader(stock, () -> assertThat(found()).isZero());
    assertThat(stock.calculateRead(this::found)).isLessThan(TERMS.size());
  }

  @Test
  void itsRankedQueriesSeeNoneOfThem() {
    DatasetGraph dataset = SpecQP.wrap(stock, Settings.defaults());
    asOlderReader(
        dataset, () -> assertThat(TERMS).allMatch(term -> ranked(dataset, term).isEmpty()));
  }

  @Test
  void itSeesNoneOfThemAfterLaterQueriesHaveSharedTheirIds() {
    DatasetGraph dataset = SpecQP.wrap(stock, Settings.defaults());
    Node term = TERMS.get(0);
    String query = "SELECT ?x { ?x <" + term.getURI() + "> :o } ORDER BY DESC(sq:score())";
    asOlderReader(
        dataset,
        () -> {
          assertThat(CompletableFuture.supplyAsync(() -> lines(dataset, query)).join())
              .containsExactly("s");
          assertThat(lines(dataset, query)).isEmpty();
        });
  }

  @Test
  void theIdOfAnAbortedTermIsNotKept() {
    DatasetGraph dataset = SpecQP.wrap(stock, Settings.defaults());
    dataset.begin(TxnType.WRITE);
    dataset.getDefaultGraph().add(iri("s"), TERMS.get(0), iri("o"));
    assertThat(ranked(dataset, TERMS.get(0))).containsExactly("s");
    dataset.abort();
    dataset.executeWrite(
        () -> {
          dataset.getDefaultGraph().add(iri("t"), TERMS.get(1), iri("o"));
          dataset.getDefaultGraph().add(iri("u"), TERMS.get(0), iri("o"));
        });
    assertThat(ranked(dataset, TERMS.get(0))).containsExactly("u");
  }

  @Test
  void laterRankedQueriesSeeThemAll() {
    DatasetGraph dataset = SpecQP.wrap(stock, Settings.defaults());
    asOlderReader(dataset, () -> assertThat(found()).isZero());
    assertThat(TERMS).allMatch(term -> ranked(dataset, term).equals(List.of("s")));
  }
}
