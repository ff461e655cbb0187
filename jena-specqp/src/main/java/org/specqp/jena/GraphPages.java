package org.specqp.jena;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.index.RangeIndex;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.NodeIdFactory;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads a named graph while its transaction writes to others. TDB2's own iterator in Jena 5.6.0 and
 * 6.2.0 skips quads when a write shifts the block that it is in, so that COPY, MOVE and ADD can
 * lose triples. This one reads a page at a time, and finds its place again by key.
 */
public final class GraphPages implements Iterator<Triple> {
  private static final int PAGE = 256;
  private static final int KEY_BYTES = 4 * Long.BYTES;

  private final RangeIndex quads;
  private final NodeTable terms;
  private final Record end;
  private final Deque<Record> page = new ArrayDeque<>();
  private Record position;
  private boolean started;

  private GraphPages(RangeIndex quads, NodeTable terms, NodeId graph) {
    this.quads = quads;
    this.terms = terms;
    this.position = bound(graph, (byte) 0);
    this.end = bound(graph, (byte) -1);
  }

  /** Returns a graph's triples, or null if the database has no index that they can be paged by. */
  public static @Nullable Iterator<Triple> of(DatasetGraphTDB dataset, Node graph) {
    NodeTupleTable table = dataset.getQuadTable().getNodeTupleTable();
    NodeId id = table.getNodeTable().getNodeIdForNode(graph);
    if (NodeId.isDoesNotExist(id)) {
      return Collections.emptyIterator();
    }
    return table.getTupleTable().getIndex(0) instanceof TupleIndexRecord primary
            && primary.getName().equals("GSPO")
        ? new GraphPages(primary.getRangeIndex(), table.getNodeTable(), id)
        : null;
  }

  private static Record bound(NodeId graph, byte filling) {
    byte[] key = new byte[KEY_BYTES];
    Arrays.fill(key, filling);
    NodeIdFactory.set(graph, key, 0);
    return new Record(key, null);
  }

  @Override
  public boolean hasNext() {
    if (page.isEmpty()) {
      Iterator<Record> records = quads.iterator(position, end);
      while (page.size() < PAGE && records.hasNext()) {
        Record record = records.next();
        if (!started || !Record.keyEQ(record, position)) {
          page.add(record);
        }
      }
    }
    return !page.isEmpty();
  }

  @Override
  public Triple next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    position = page.remove();
    started = true;
    return Triple.create(term(1), term(2), term(3));
  }

  private Node term(int column) {
    return terms.getNodeForNodeId(NodeIdFactory.get(position.getKey(), column * Long.BYTES));
  }
}
