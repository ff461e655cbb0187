package org.specqp.store;

/** Steps through records of four longs, in ascending unsigned order. */
public interface RecordCursor {
  boolean next();

  /** Returns the current record, in an array that the next step overwrites. */
  long[] record();
}
