package org.specqp.kafka;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Puts records together into entries. Only committed records arrive, and only one server commits at
 * a time, so at most one commit is incomplete; other producers' records may fall between its parts.
 */
final class Entries implements AutoCloseable {
  private @Nullable Spool open;
  private long firstOffset;
  private int parts;

  /** Returns the entry that a record completes, if it does. */
  @Nullable Entry add(ConsumerRecord<byte[], byte[]> record) {
    String part = Entry.header(record, Entry.PART);
    boolean isLast = Entry.header(record, Entry.COMMIT) != null;
    if ("0".equals(part)) {
      // What is still open was copied here from elsewhere, without its end, and never counts.
      close();
      if (!isLast) {
        open = new Spool();
        firstOffset = record.offset();
        parts = 0;
      }
    }
    Spool text = open;
    if (text == null || record.value() == null || !Integer.toString(parts).equals(part)) {
      return new Entry(record, null, resumeAt(record.offset() + 1));
    }
    text.append(record.value());
    parts++;
    if (!isLast) {
      return null;
    }
    open = null;
    return new Entry(record, text, record.offset() + 1);
  }

  /**
   * Returns where a new reader must start in order to miss nothing, if this one is at an offset.
   */
  long resumeAt(long position) {
    return open == null ? position : firstOffset;
  }

  @Override
  public void close() {
    if (open != null) {
      open.close();
      open = null;
    }
  }
}
