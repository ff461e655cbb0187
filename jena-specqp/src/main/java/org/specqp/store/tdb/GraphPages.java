package org.specqp.store.tdb;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.jena.atlas.lib.Bytes;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.index.RangeIndex;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Terms;

/**
 * Reads a named graph while its transaction writes to others. TDB2's own iterator in Jena 5.6.0
 * skips quads when a write shifts the block that it is in, so that COPY, MOVE and ADD can lose
 * triples. This one reads a page at a time, and finds its place again by key.
 */
public final class GraphPages implements Iterator<Triple> {
  private static final int PAGE = 256;
  private static final int KEY_BYTES = 4 * Long.BYTES;

  private final RangeIndex quads;
  private final Terms terms;
  private final Record end;
  private final Deque<Record> page = new ArrayDeque<>();
  private Record position;
  private boolean started;

  private GraphPages(RangeIndex quads, Terms terms, long graph) {
    this.quads = quads;
    this.terms = terms;
    this.position = bound(graph, (byte) 0);
    this.end = bound(graph, (byte) -1);
  }

  /** Returns a graph's triples, or null if the database has no index that they can be paged by. */
  public static @Nullable Iterator<Triple> of(DatasetGraphTDB dataset, Node graph) {
    Storage storage = new Storage(dataset);
    Terms terms = storage.terms(null);
    return storage.quadTable().getIndex(0) instanceof TupleIndexRecord primary
            && primary.getName().equals("GSPO")
        ? new GraphPages(primary.getRangeIndex(), terms, terms.id(graph))
        : null;
  }

  private static Record bound(long graph, byte filling) {
    byte[] key = new byte[KEY_BYTES];
    Arrays.fill(key, filling);
    Bytes.setLong(graph, key, 0);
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
    return terms.node(Bytes.getLong(position.getKey(), column * Long.BYTES));
  }
}
