package org.specqp.jena;

import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;

/**
 * In Jena 5.6.0 and 6.2.0, an online compaction switches TDB2's storage under running readers,
 * which then fail. This keeps each thread's read transaction in the storage in which it began.
 */
public final class PinnedReads {
  private static final long RETRY_NANOS = 100_000;

  private final DatasetGraphSwitchable container;

  // One per open database, as in TDB2's own components.
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<@Nullable DatasetGraph> pinned = new ThreadLocal<>();

  public PinnedReads(DatasetGraphSwitchable container) {
    this.container = container;
  }

  /** Returns the storage of the thread's reader, or else the container. */
  public DatasetGraph current() {
    DatasetGraph storage = pinned.get();
    return storage != null && storage.isInTransaction() ? storage : container;
  }

  public void begin(TxnType type) {
    pinned.remove();
    if (type != TxnType.READ) {
      container.begin(type);
      return;
    }
    // As the container's own begin does; whoever ends the transaction undoes it.
    container.startNonExclusiveMode();
    try {
      while (!tryBegin(TDBInternal.requireStorage(container))) {
        LockSupport.parkNanos(RETRY_NANOS);
      }
    } catch (RuntimeException e) {
      container.finishNonExclusiveMode();
      throw e;
    }
  }

  /** Waiting for the lock would be for ever if compaction had just retired this storage. */
  private boolean tryBegin(DatasetGraphTDB storage) {
    TransactionCoordinator coordinator = storage.getTxnSystem().getTxnMgr();
    if (!coordinator.tryNonExclusiveMode(false)) {
      return false;
    }
    try {
      storage.begin(TxnType.READ);
    } finally {
      coordinator.finishNonExclusiveMode();
    }
    pinned.set(storage);
    return true;
  }

  /** Commits, aborts or ends the thread's transaction. */
  public void finish(Consumer<DatasetGraph> ending) {
    DatasetGraph target = current();
    pinned.remove();
    try {
      ending.accept(target);
    } finally {
      if (!target.equals(container)) {
        container.finishNonExclusiveMode();
      }
    }
  }
}
