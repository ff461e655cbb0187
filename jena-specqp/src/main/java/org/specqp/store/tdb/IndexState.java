package org.specqp.store.tdb;

/** Whether the score index serves a dataset. In every state but READY, queries scan. */
public enum IndexState {
  /** The dataset is not a TDB2 database. */
  NONE,
  READY,
  REBUILDING,
  /** The last rebuild failed; it is tried again later. */
  FAILED
}
