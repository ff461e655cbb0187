package org.specqp.mine;

/** Steps through records of four longs, in ascending unsigned order. */
interface RecordCursor {
  boolean next();

  /** Returns the current record, in an array that the next step overwrites. */
  long[] record();
}
