package org.specqp.fuseki.page;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.index.RangeIndex;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeIdFactory;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.store.tupletable.TupleIndex;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.jspecify.annotations.Nullable;

/**
 * Two hints from the TDB2 database under a dataset, which save reading it. They cover hidden graphs
 * too, so they only steer what is read through the user's view, and are never shown.
 */
final class Storage {
  private static final int MOST_PREDICATES = 20_000;

  private final @Nullable DatasetGraphTDB database;

  /** Needs a transaction. */
  Storage(DatasetGraph dataset) {
    DatasetGraph inner = dataset;
    while (inner instanceof DatasetGraphWrapper wrapper) {
      inner = wrapper.getWrapped();
    }
    database = inner instanceof DatasetGraphTDB tdb && tdb.isInTransaction() ? tdb : null;
  }

  /** Returns something that equals an earlier result only if the data is still the same. */
  Object version() {
    return database == null
        ? new Object()
        : List.of(
            System.identityHashCode(database),
            database.getTxnSystem().getThreadTransaction().getDataVersion());
  }

  /** Returns every predicate, or {@link Node#ANY} alone if they cannot be listed cheaply. */
  List<Node> predicates() {
    Set<Node> predicates = new LinkedHashSet<>();
    boolean listed =
        database != null
            && list(database.getTripleTable().getNodeTupleTable(), predicates)
            && list(database.getQuadTable().getNodeTupleTable(), predicates);
    return listed ? new ArrayList<>(predicates) : List.of(Node.ANY);
  }

  /** Leaps from each predicate to the next, in an index that begins with it. */
  private static boolean list(NodeTupleTable table, Set<Node> predicates) {
    TupleIndex byPredicate = table.getTupleTable().selectIndex("P");
    if (byPredicate == null || !(byPredicate.baseTupleIndex() instanceof TupleIndexRecord tuples)) {
      return false;
    }
    RangeIndex index = tuples.getRangeIndex();
    long next = 0;
    while (predicates.size() < MOST_PREDICATES) {
      byte[] key = ByteBuffer.allocate(index.getRecordFactory().keyLength()).putLong(next).array();
      Iterator<Record> rest = index.iterator(index.getRecordFactory().create(key), null);
      Record first = rest.hasNext() ? rest.next() : null;
      Iter.close(rest);
      if (first == null) {
        return true;
      }
      predicates.add(table.getNodeTable().getNodeForNodeId(NodeIdFactory.get(first.getKey(), 0)));
      next = ByteBuffer.wrap(first.getKey()).getLong() + 1;
    }
    return false;
  }
}
