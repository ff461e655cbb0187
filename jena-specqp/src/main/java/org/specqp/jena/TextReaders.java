package org.specqp.jena;

import org.apache.jena.query.ReadWrite;
import org.apache.jena.sparql.core.DatasetGraph;

/**
 * jena-text directly on TDB2, in Jena 5.6.0 and 6.2.0, rolls its index back when any transaction
 * aborts, as a reader's does when its query times out. A writer at that moment loses its text
 * entries, or fails.
 */
public final class TextReaders {
  private TextReaders() {}

  /** Aborts the thread's transaction. A reader has nothing to undo, and is only ended. */
  public static void abort(DatasetGraph dataset) {
    if (dataset.transactionMode() == ReadWrite.READ) {
      dataset.end();
    } else {
      dataset.abort();
    }
  }
}
