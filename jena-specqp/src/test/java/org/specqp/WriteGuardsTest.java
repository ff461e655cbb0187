package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Datasets.assertIndexed;
import static org.specqp.oracle.Datasets.update;
import static org.specqp.oracle.Syntax.iri;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.dboe.transaction.txn.Transaction;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.dboe.transaction.txn.TransactionListener;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.specqp.oracle.Datasets;

/** A ranked dataset's writes are safe from the defects that {@code Tdb2DefectsTest} shows. */
@Tag("slow")
class WriteGuardsTest {
  private static final String ADD_CY = "INSERT DATA { :cy :plays :piano {| sq:score 20 |} }";

  @TempDir Path folder;
  private DatasetGraph dataset;

  @BeforeEach
  void open() {
    dataset = SpecQP.open(folder, Settings.defaults()).asDatasetGraph();
    update(dataset, "INSERT DATA { :ada :plays :piano {| sq:score 10 |} }");
  }

  @AfterEach
  void release() {
    Datasets.release(folder);
  }

  @ParameterizedTest
  @EnumSource(names = {"WRITE", "READ_PROMOTE"})
  void termsWrittenAfterALargeAbortCanBeReadBack(TxnType type) {
    for (int time = 0; time < 2; time++) {
      dataset.begin(type);
      manyQuads("aborted", 6000).forEach(dataset::add);
      dataset.abort();
    }
    assertThat(Datasets.quads(dataset)).hasSize(3);
    dataset.begin(type);
    manyQuads("kept", 100).forEach(dataset::add);
    dataset.commit();
    Datasets.release(folder);
    assertThat(Datasets.quads(Datasets.stock(folder))).containsAll(manyQuads("kept", 100));
  }

  @Test
  void theJournalHoldsNoPartOfACommitThatIsStillBeingPrepared() {
    File journal = folder.resolve("Data-0001/journal.jrnl").toFile();
    List<Long> lengths = new ArrayList<>();
    TransactionListener watcher =
        new TransactionListener() {
          @Override
          public void notifyPrepareFinish(Transaction transaction) {
            lengths.add(journal.length());
          }
        };
    TransactionCoordinator coordinator =
        TDBInternal.getTransactionCoordinator(Datasets.stock(folder));
    coordinator.modifyConfig(() -> coordinator.addListener(watcher));
    update(dataset, ADD_CY);
    assertThat(journal).exists();
    assertThat(lengths).containsExactly(0L);
  }

  @Test
  void movingAGraphLosesNoTriple() {
    List<Triple> triples = manyQuads("s", 700).stream().map(Quad::asTriple).toList();
    dataset.executeWrite(
        () -> {
          // So that the target comes before the source in TDB2's order.
          dataset.getGraph(iri("to")).add(triples.get(0));
          triples.forEach(dataset.getGraph(iri("from"))::add);
          update(dataset, "MOVE :from TO :to");
          assertThat(dataset.getGraph(iri("to")).size()).isEqualTo(triples.size());
        });
    assertIndexed(dataset);
  }

  static List<Quad> manyQuads(String prefix, int count) {
    return IntStream.range(0, count)
        .mapToObj(n -> Quad.create(Quad.defaultGraphIRI, iri(prefix + n), iri("p"), iri("o")))
        .toList();
  }
}
