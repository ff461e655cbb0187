package org.specqp.store.tdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.specqp.oracle.Syntax.iri;

import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;
import org.specqp.DiskFullException;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.oracle.Datasets;
import org.specqp.store.tdb.data.Storage;

/** With a disk that is only a number. {@code .ci/full-disk} fills a real one. */
class DiskRoomTest {
  private static final long PLENTY = 1L << 40;

  private final AtomicLong free = new AtomicLong(PLENTY);
  private final DatasetGraph tdb = DatabaseMgr.createDatasetGraph();
  private final DatasetGraph dataset = SpecQP.wrap(tdb, Settings.defaults());

  DiskRoomTest() {
    new DiskRoom(free::get).watch(new Storage(TDBInternal.requireStorage(tdb)));
  }

  private void add(int count) {
    IntStream.range(0, count)
        .forEach(i -> dataset.add(Quad.defaultGraphIRI, iri("s" + i), iri("p0"), iri("o")));
  }

  @Test
  void everyKindOfWriteIsRefusedUntilThereIsRoom() {
    dataset.executeWrite(() -> add(2));
    free.set(1_000_000);
    for (Runnable write :
        new Runnable[] {
          () -> add(3),
          dataset::clear,
          () -> dataset.getGraph(iri("g")).add(iri("a"), iri("p0"), iri("b")),
          () -> dataset.prefixes().add("a", "urn:x:a")
        }) {
      assertThatThrownBy(() -> dataset.executeWrite(write))
          .isInstanceOf(DiskFullException.class)
          .hasMessageContaining("1.0 MB free");
      assertThat(Datasets.quads(dataset)).hasSize(2);
    }
    Datasets.assertIndexed(dataset);
    free.set(PLENTY);
    dataset.executeWrite(() -> add(3));
    assertThat(Datasets.quads(dataset)).hasSize(3);
    Datasets.assertIndexed(dataset);
  }

  @Test
  void aLargeWriteFailsWholeWhileSmallOnesStillFit() {
    free.set(9_000_000);
    dataset.begin(TxnType.READ_PROMOTE);
    assertThatThrownBy(() -> add(200)).isInstanceOf(DiskFullException.class);
    assertThatThrownBy(dataset::commit).isInstanceOf(DiskFullException.class);
    assertThat(dataset.isInTransaction()).isFalse();
    dataset.executeWrite(() -> add(20));
    assertThat(Datasets.quads(dataset)).hasSize(20);
  }
}
