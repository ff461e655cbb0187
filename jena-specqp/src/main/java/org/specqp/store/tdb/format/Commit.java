package org.specqp.store.tdb.format;

import java.nio.ByteBuffer;

/** One transaction's changes to the records, in order. */
public final class Commit {
  /** A sign with a tag, and three fields. */
  static final int CHANGE_BYTES = Integer.BYTES + 3 * Long.BYTES;

  private ByteBuffer changes;

  /** Tells one state of the data from any other; see {@code Storage.roots} and {@code checksum}. */
  public record Stamp(long roots, long checksum) {}

  public Commit() {
    this(ByteBuffer.allocate(32 * CHANGE_BYTES));
  }

  /** Takes the changes before the buffer's position. */
  Commit(ByteBuffer changes) {
    this.changes = changes;
  }

  public void add(int sign, int tag, long first, long second, long third) {
    makeRoom(CHANGE_BYTES);
    changes.putInt(sign * tag).putLong(first).putLong(second).putLong(third);
  }

  public void addAll(Commit later) {
    makeRoom(later.changes.position());
    changes.put(later.bytes());
  }

  private void makeRoom(int bytes) {
    if (changes.remaining() < bytes) {
      changes = ByteBuffer.allocate(2 * changes.capacity() + bytes).put(changes.flip());
    }
  }

  /** Returns about what it adds to the log and to the changes in memory, in records. */
  public long weight() {
    return 1 + 2L * size();
  }

  /** Reports each record that it adds or takes away. */
  public void forEach(Keys.Sink sink) {
    for (ByteBuffer rest = bytes(); rest.hasRemaining(); ) {
      sink.accept(Math.abs(rest.getInt()), rest.getLong(), rest.getLong(), rest.getLong());
    }
  }

  public int size() {
    return changes.position() / CHANGE_BYTES;
  }

  ByteBuffer bytes() {
    return changes.slice(0, changes.position());
  }

  public void applyTo(IndexRecords records) {
    for (ByteBuffer rest = bytes(); rest.hasRemaining(); ) {
      int tag = rest.getInt();
      records.change(
          Integer.signum(tag), Math.abs(tag), rest.getLong(), rest.getLong(), rest.getLong());
    }
  }
}
