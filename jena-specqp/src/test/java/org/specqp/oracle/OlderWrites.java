package org.specqp.oracle;

import java.math.BigDecimal;
import org.apache.jena.atlas.lib.tuple.TupleFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.store.NodeIdFactory;
import org.apache.jena.tdb2.store.NodeIdType;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.store.value.DecimalNode56;
import org.apache.jena.tdb2.sys.TDBInternal;

/** Writes to TDB2 as Jena 5.6.0 does, on any version. */
public final class OlderWrites {
  private OlderWrites() {}

  /** Adds a triple whose object's id keeps the decimal's trailing zeros. */
  public static void addDecimal(DatasetGraph tdb, Node subject, Node predicate, String decimal) {
    tdb.executeWrite(
        () -> {
          NodeTupleTable table =
              TDBInternal.requireStorage(tdb).getTripleTable().getNodeTupleTable();
          NodeTable nodes = table.getNodeTable();
          long packed = DecimalNode56.valueOf(new BigDecimal(decimal)).pack();
          table
              .getTupleTable()
              .add(
                  TupleFactory.create3(
                      nodes.getAllocateNodeId(subject),
                      nodes.getAllocateNodeId(predicate),
                      NodeIdFactory.createValue(NodeIdType.XSD_DECIMAL, packed)));
        });
  }
}
