package org.specqp.tools.load;

import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.TDBInternal;

/** A database's current storage, which no compaction closes until this thread gives it back. */
record Lease(DatasetGraphTDB storage) implements AutoCloseable {
  static Lease of(DatasetGraphSwitchable container) {
    while (true) {
      DatasetGraphTDB storage = TDBInternal.requireStorage(container);
      // Waiting would be for ever if a compaction had just retired this storage.
      if (storage.getTxnSystem().getTxnMgr().tryNonExclusiveMode(false)) {
        return new Lease(storage);
      }
      Thread.onSpinWait();
    }
  }

  @Override
  public void close() {
    storage.getTxnSystem().getTxnMgr().finishNonExclusiveMode();
  }
}
