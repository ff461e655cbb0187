package org.specqp.jena;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Syntax.iri;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.jena.dboe.base.file.BinaryDataFile;
import org.apache.jena.dboe.transaction.txn.Transaction;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.dboe.transaction.txn.TransactionException;
import org.apache.jena.dboe.transaction.txn.TransactionListener;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.TxnType;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.OlderWrites;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Scoring;

/**
 * Each test shows a defect in stock TDB2. When one fails on every supported Jena, the class that it
 * is named after can go. {@code .ci/other-jenas} shows the one that needs an older Jena.
 */
class Tdb2DefectsTest {
  @TempDir Path folder;

  @AfterEach
  void release() {
    Datasets.release(folder);
  }

  private DatasetGraph reopen() {
    Datasets.release(folder);
    return Datasets.stock(folder);
  }

  private static List<Quad> manyQuads(Node graph, String prefix, int count) {
    return IntStream.range(0, count)
        .mapToObj(n -> Quad.create(graph, iri(prefix + n), iri("p"), iri("o")))
        .toList();
  }

  @Test
  void largeIntegers() {
    Node large = NodeFactoryExtra.parseNode("18446744073709551621");
    Datasets.add(
        reopen(),
        List.of(
            Quad.create(iri("g"), iri("cut"), iri("p"), large),
            Quad.create(iri("g"), iri("kept"), iri("p"), LargeIntegers.asDecimal(large))));
    assertThat(Queries.lines(reopen(), "SELECT ?s ?o { GRAPH :g { ?s :p ?o } } ORDER BY ?s"))
        .containsExactly("cut 5", "kept 18446744073709551621");
  }

  @Test
  void storedForms() {
    update(reopen(), "INSERT DATA { :s :p '5'^^xsd:int {| sq:score 1 |} }");
    List<Quad> quads = Datasets.quads(reopen());
    Node asserted =
        NodeFactory.createTripleTerm(
            quads.stream()
                .filter(quad -> quad.getPredicate().equals(iri("p")))
                .findAny()
                .orElseThrow()
                .asTriple());
    Node annotated =
        quads.stream().map(Quad::getObject).filter(Node::isTripleTerm).findAny().orElseThrow();
    assertThat(annotated).isNotEqualTo(asserted);
    assertThat(StoredForms.key(annotated)).isEqualTo(StoredForms.key(asserted));
  }

  @Test
  void storedIdsAndMissedQuads() {
    DatasetGraph stock = reopen();
    OlderWrites.addDecimal(stock, iri("r"), Scoring.SCORE, "0.90");
    update(stock, "DELETE WHERE { ?r sq:score ?o }");
    assertThat(Datasets.quads(stock)).hasSize(1);
  }

  @Test
  void nodeFile() {
    assumeThat(ARQ.VERSION).as("Jena 6.2.0 has mended it").startsWith("5.");
    DatasetGraph stock = reopen();
    Datasets.add(stock, manyQuads(iri("g"), "first", 10));
    stock = reopen();
    stock.begin(TxnType.WRITE);
    manyQuads(iri("g"), "aborted", 6000).forEach(stock::add);
    stock.abort();
    assertThat(Datasets.quads(stock)).hasSize(10);
    Datasets.add(stock, manyQuads(iri("g"), "kept", 100));
    assertThatThrownBy(
            () ->
                assertThat(Datasets.quads(reopen())).containsAll(manyQuads(iri("g"), "kept", 100)))
        .isInstanceOfAny(JenaException.class, AssertionError.class);
  }

  @Test
  void graphPages() {
    DatasetGraph stock = reopen();
    stock.executeWrite(
        () -> {
          // So that the target comes before the source in TDB2's order.
          manyQuads(iri("to"), "s", 1).forEach(stock::add);
          manyQuads(iri("from"), "s", 700).forEach(stock::add);
          update(stock, "MOVE :from TO :to");
          assertThat(stock.getGraph(iri("to")).size()).isLessThan(700);
        });
  }

  @Test
  void pinnedReads() throws Exception {
    DatasetGraph stock = reopen();
    update(stock, "INSERT DATA { :s :p :o }");
    DatasetGraphSwitchable container = TDBInternal.getDatabaseContainer(stock);
    DatasetGraph storage = container.get();
    stock.begin(TxnType.READ);
    CompletableFuture<Void> compaction =
        CompletableFuture.runAsync(() -> DatabaseMgr.compact(stock, false));
    try {
      while (container.get().equals(storage) && !compaction.isDone()) {
        Thread.sleep(1);
      }
      assertThatThrownBy(() -> stock.find().hasNext()).isInstanceOf(TransactionException.class);
    } finally {
      storage.end();
      container.finishNonExclusiveMode();
      compaction.get(1, TimeUnit.MINUTES);
    }
  }

  @Test
  void journalChannel() throws IOException {
    DatasetGraph stock = reopen();
    Path journal = folder.resolve("Data-0001/journal.jrnl");
    List<Long> lengths = new ArrayList<>();
    TransactionCoordinator coordinator = TDBInternal.getTransactionCoordinator(stock);
    TransactionListener watcher =
        new TransactionListener() {
          @Override
          public void notifyPrepareFinish(Transaction transaction) {
            lengths.add(journal.toFile().length());
          }
        };
    coordinator.modifyConfig(() -> coordinator.addListener(watcher));
    update(stock, "INSERT DATA { :s :p :o }");
    assertThat(lengths.get(0)).as("written before the commit").isPositive();

    SpecQP.wrap(stock, Settings.defaults());
    update(stock, "INSERT DATA { :s :p 1 }");
    coordinator.getJournal().reopen();
    update(stock, "INSERT DATA { :s :p 2 }");
    assertThat(lengths.subList(1, lengths.size()))
        .as("guarded, after a reopening too")
        .containsExactly(0L, 0L);
  }

  @Test
  void nodeFileReader() {
    DatasetGraph stock = reopen();
    update(stock, "INSERT DATA { :s :p <<( :a :b 'c'@en )>> }");
    Node term = Datasets.quads(stock).get(0).getObject();
    stock.executeRead(
        () -> {
          NodeTableTRDF table =
              (NodeTableTRDF)
                  TDBInternal.requireStorage(stock)
                      .getTripleTable()
                      .getNodeTupleTable()
                      .getNodeTable()
                      .baseNodeTable();
          NodeId id = table.getNodeIdForNode(term);
          AtomicInteger reads = new AtomicInteger();
          BinaryDataFile counted =
              (BinaryDataFile)
                  Proxy.newProxyInstance(
                      getClass().getClassLoader(),
                      new Class<?>[] {BinaryDataFile.class},
                      (proxy, method, arguments) -> {
                        reads.addAndGet(method.getName().equals("read") ? 1 : 0);
                        return method.invoke(table.getData(), arguments);
                      });
          assertThat(new NodeFileReader(counted).read(id.getPtrLocation())).isEqualTo(term);
          assertThat(reads.getAndSet(0)).isOne();
          assertThat(new NodeTableTRDF(table.getIndex(), counted).getNodeForNodeId(id))
              .isEqualTo(term);
          assertThat(reads).hasValueGreaterThan(20);
        });
  }
}
