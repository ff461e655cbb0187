package org.specqp.store.tdb.format;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.jena.atlas.lib.Bytes;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.base.record.RecordFactory;
import org.apache.jena.dboe.trans.bplustree.BPlusTree;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.specqp.store.Axis;
import org.specqp.store.RecordCursor;
import org.specqp.store.Scores;

/** Reads and writes the records that {@link Keys} describes, in the thread's transaction. */
public final class IndexTree {
  static final int RECORD_BYTES = 28;
  public static final RecordFactory RECORDS = new RecordFactory(RECORD_BYTES, 0);

  /** The highest value of a field, in unsigned order. */
  private static final long TOP = -1;

  private final BPlusTree tree;

  public IndexTree(BPlusTree tree) {
    this.tree = tree;
  }

  public BPlusTree component() {
    return tree;
  }

  public static Record record(int tag, long first, long second, long third) {
    ByteBuffer key = ByteBuffer.allocate(RECORD_BYTES);
    return new Record(key.putInt(tag).putLong(first).putLong(second).putLong(third).array(), null);
  }

  public void insert(int tag, long first, long second, long third) {
    tree.insert(record(tag, first, second, third));
  }

  public void delete(int tag, long first, long second, long third) {
    tree.delete(record(tag, first, second, third));
  }

  public RecordCursor all() {
    return between(record(0, 0, 0, 0), record(-1, TOP, TOP, TOP));
  }

  public RecordCursor scan(int tag, long first) {
    return between(record(tag, first, 0, 0), record(tag, first, TOP, TOP));
  }

  RecordCursor scan(int tag, long first, long second) {
    return between(record(tag, first, second, 0), record(tag, first, second, TOP));
  }

  /** Reads a list from its start. */
  public RecordCursor list(int tag, long fixedEnd) {
    return listFrom(tag, fixedEnd, 0, 0);
  }

  /** Reads a list from a record on, that record included. */
  public RecordCursor listFrom(int tag, long first, long second, long third) {
    long last = Keys.kind(tag) == Keys.BY_SCORE ? TOP : first;
    return between(record(tag, first, second, third), record(tag, last, TOP, TOP));
  }

  private RecordCursor between(Record low, Record high) {
    long[] current = new long[4];
    Iterator<long[]> records =
        tree.iterator(
            low,
            high,
            (buffer, entry, key, factory) -> {
              int start = entry * RECORD_BYTES;
              buffer.get(start, key);
              current[0] = buffer.getInt(start);
              current[1] = buffer.getLong(start + 4);
              current[2] = buffer.getLong(start + 12);
              current[3] = buffer.getLong(start + 20);
              return current;
            });
    return new RecordCursor() {
      @Override
      public boolean next() {
        return records.hasNext() && records.next() != null;
      }

      @Override
      public long[] record() {
        return current;
      }
    };
  }

  /** Returns the third field of the record that starts this way, or the fallback. */
  public long get(int tag, long first, long second, long fallback) {
    RecordCursor found = scan(tag, first, second);
    return found.next() ? found.record()[3] : fallback;
  }

  /** Returns the number of a graph's predicate, or 0 if it has none. */
  public int relation(long graph, long predicate) {
    return (int) get(Keys.RELATIONS, graph, predicate, 0);
  }

  public double score(int relation, long subject, long object) {
    RecordCursor found = scan(Keys.PAIRS | relation, subject, object);
    return found.next() ? Keys.score(found.record()[3]) : Scores.ABSENT;
  }

  /** Returns a list's counts by bucket; a short list may have none. */
  public Map<Long, Long> statistics(int listTag, long fixedEnd) {
    Map<Long, Long> counts = new HashMap<>();
    for (RecordCursor found = scan(Keys.statistics(listTag), fixedEnd); found.next(); ) {
      counts.put(found.record()[2], found.record()[3]);
    }
    return counts;
  }

  /** Returns at least the annotated triple terms that have this key. */
  public List<Long> aliases(Node key) {
    byte[] hash = fingerprint(key);
    List<Long> terms = new ArrayList<>();
    RecordCursor found = scan(Keys.ALIASES, Bytes.getLong(hash, 0), Bytes.getLong(hash, 8));
    while (found.next()) {
      terms.add(found.record()[3]);
    }
    return terms;
  }

  public static void writeAlias(Node key, long term, Keys.Sink sink) {
    byte[] hash = fingerprint(key);
    sink.accept(Keys.ALIASES, Bytes.getLong(hash, 0), Bytes.getLong(hash, 8), term);
  }

  /** Depends on no version's way to write a term, which differs even between Javas for doubles. */
  private static byte[] fingerprint(Node key) {
    return DigestUtils.md5(text(key));
  }

  private static String text(Node term) {
    if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      return text(triple.getSubject())
          + " "
          + text(triple.getPredicate())
          + " "
          + text(triple.getObject());
    }
    if (!term.isLiteral()) {
      return term.isBlank() ? term.getBlankNodeLabel() : term.getURI();
    }
    double number = Axis.NUMBER.position(term);
    return Double.isNaN(number)
        ? term.getLiteralLexicalForm()
        : Long.toHexString(Double.doubleToLongBits(number));
  }

  /** Tells whether the index was last committed with the data as it is now. */
  public boolean describes(long roots, long checksum) {
    RecordCursor stamp = scan(Keys.STAMP, 0);
    return stamp.next() && stamp.record()[2] == roots && stamp.record()[3] == checksum;
  }

  public void stamp(long roots, long checksum) {
    RecordCursor old = scan(Keys.STAMP, 0);
    if (old.next()) {
      delete(Keys.STAMP, 0, old.record()[2], old.record()[3]);
    }
    insert(Keys.STAMP, 0, roots, checksum);
  }
}
