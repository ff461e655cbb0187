package org.specqp.store.tdb.format;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordSorter;

/** Sorts the index's records, whose fields are signed, in bounded memory. */
public final class KeySorter implements Keys.Sink, AutoCloseable {
  private final RecordSorter sorter;

  /** Spills into a directory, or into the system's temporary one if that is null. */
  public KeySorter(@Nullable Path scratch) {
    this.sorter = new RecordSorter(scratch);
  }

  @Override
  public void accept(int tag, long first, long second, long third) {
    sorter.add(tag, first ^ Long.MIN_VALUE, second ^ Long.MIN_VALUE, third ^ Long.MIN_VALUE);
  }

  public long size() {
    return sorter.size();
  }

  /** Returns the records in order, each once. Nothing may be added afterwards. */
  public RecordCursor sorted() {
    RecordCursor unsigned = sorter.sorted();
    long[] current = {-1, 0, 0, 0};
    return new RecordCursor() {
      @Override
      public boolean next() {
        while (unsigned.next()) {
          long[] next = unsigned.record();
          long changed = current[0] ^ next[0];
          current[0] = next[0];
          for (int field = 1; field < current.length; field++) {
            long signed = next[field] ^ Long.MIN_VALUE;
            changed |= current[field] ^ signed;
            current[field] = signed;
          }
          if (changed != 0) {
            return true;
          }
        }
        return false;
      }

      @Override
      public long[] record() {
        return current;
      }
    };
  }

  @Override
  public void close() {
    sorter.close();
  }
}
