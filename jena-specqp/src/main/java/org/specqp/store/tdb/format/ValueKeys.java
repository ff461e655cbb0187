package org.specqp.store.tdb.format;

import java.util.List;
import org.apache.jena.graph.Node;
import org.specqp.jena.StoredForms;
import org.specqp.store.Axis;
import org.specqp.store.Terms;
import org.specqp.store.ValueCursor;
import org.specqp.util.RecordCursor;

/**
 * The records that order a relation's distinct objects by value. Records are read only forwards, so
 * each object has one record for walking up and one for walking down.
 */
public final class ValueKeys {
  private static final List<Axis> AXES = List.of(Axis.NUMBER, Axis.TIME, Axis.OFF_SCALE);

  private ValueKeys() {}

  /** Reports the two records of an object that lies on an axis, and none for any other. */
  public static void forEachRecord(int relation, long object, Terms terms, Keys.Sink sink) {
    if (!terms.isLiteral(object)) {
      return;
    }
    // The form on disk, so that the records can be found again when the term is no longer cached.
    Node stored = object < 0 ? terms.node(object) : StoredForms.key(terms.node(object));
    for (Axis axis : AXES) {
      double position = axis.position(stored);
      if (!Double.isNaN(position)) {
        sink.accept(Keys.VALUES | relation, walk(axis, true), ascending(position), object);
        sink.accept(Keys.VALUES | relation, walk(axis, false), ~ascending(position), object);
      }
    }
  }

  /** Reads what {@link Relation#values} returns. */
  public static ValueCursor read(
      IndexRecords index, int relation, Axis axis, double from, boolean upward) {
    long start = upward ? ascending(from) : ~ascending(from) + 1;
    RecordCursor records =
        index.scanFrom(Keys.VALUES | relation, walk(axis, upward), start, Keys.FIRST);
    return new ValueCursor() {
      @Override
      public boolean next() {
        return records.next();
      }

      @Override
      public long id() {
        return records.record()[3];
      }

      @Override
      public double position() {
        long key = upward ? records.record()[2] : ~records.record()[2];
        return Double.longBitsToDouble(key < 0 ? key ^ Long.MAX_VALUE : key);
      }
    };
  }

  private static long walk(Axis axis, boolean upward) {
    return 2L * AXES.indexOf(axis) + (upward ? 0 : 1);
  }

  /** Encodes a position so that the order of longs is numeric order. */
  private static long ascending(double position) {
    long bits = Double.doubleToRawLongBits(position + 0.0);
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
