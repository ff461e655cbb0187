package org.specqp.util;

import java.util.List;

/** Steps through records of four longs, in order. */
public interface RecordCursor {
  boolean next();

  /** Returns the current record, in an array that the next step overwrites. */
  long[] record();

  static RecordCursor of(List<long[]> records) {
    return new RecordCursor() {
      private int position = -1;

      @Override
      public boolean next() {
        return ++position < records.size();
      }

      @Override
      public long[] record() {
        return records.get(position);
      }
    };
  }
}
