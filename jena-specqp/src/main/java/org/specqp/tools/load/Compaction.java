package org.specqp.tools.load;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.util.Workers;

/**
 * Replaces an open database's storage with a packed and indexed copy. Queries use the old index
 * until the new one serves. Writers go on during the copy, and wait while it gets their last
 * commits and takes over.
 */
public final class Compaction {
  /** Writers are held once a round has no more changes; fewer would take more rounds. */
  private static final long FEW_CHANGES = 1000;

  private static final int MOST_ROUNDS = 5;

  /** Writers that add this much garbage during the copy, or a quarter of the data, have to wait. */
  private static final long LEAST_ALLOWANCE = 64L << 20;

  private final DatasetGraphSwitchable container;
  private final boolean readersFollow;
  private final LoadListener listener;
  private boolean holding;
  private long heldSince;

  /** The bytes of the files before and after, and for how long no write could begin. */
  public record Result(long before, long after, Duration writersWaited) {}

  /**
   * Prepares a compaction. The listener is called on another thread.
   *
   * @param readersFollow whether readers stay in the storage in which they began. If not, the
   *     switch waits for a moment without any.
   */
  public Compaction(
      DatasetGraphSwitchable container, boolean readersFollow, LoadListener listener) {
    this.container = container;
    this.readersFollow = readersFollow;
    this.listener = listener;
  }

  /** Returns when the old files are gone. The thread must not be in a transaction. */
  public Result run() {
    return WriteFailures.explain(
        container.getContainerPath(), "The database is as it was", this::compact);
  }

  private Result compact() throws IOException {
    try (NextStorage next = new NextStorage(container)) {
      DatasetGraphTDB old = next.old();
      new DatabaseFolder(container.getContainerPath())
          .storagesBefore(LiveData.folder(old))
          .forEach(NextStorage::delete);
      DiskUsage before = DiskUsage.of(container);
      ScoreSettings scores = IndexedDatabase.settingsFor(container, Settings.defaults());
      try {
        catchUp(new CatchUp(copy(next, scores, before)), next);
        next.takeOver(scores);
      } finally {
        release();
      }
      Duration waited = Duration.ofNanos(System.nanoTime() - heldSince);
      long after = DiskUsage.of(container).total();
      return new Result(before.total(), after, waited);
    }
  }

  private LiveData copy(NextStorage next, ScoreSettings scores, DiskUsage before) {
    long limit = before.garbage() + Math.max(LEAST_ALLOWANCE, before.live() / 4);
    if (readersFollow && before.isShortOfRoom()) {
      // The copy may fill the disk, which must not happen in the middle of a write.
      hold();
    }
    AtomicReference<LiveData> copied = new AtomicReference<>();
    try (Workers worker = new Workers(1)) {
      worker.start(() -> copied.set(BulkLoad.copy(next.old(), next.folder(), scores, listener)));
      worker.await(
          0,
          () -> {
            if (readersFollow && !holding && DiskUsage.of(container).garbage() > limit) {
              hold();
            }
          });
    }
    return Objects.requireNonNull(copied.get());
  }

  /** Ends with writers held, and the copy complete and closed. */
  private void catchUp(CatchUp changes, NextStorage next) {
    if (!changes.isBehind()) {
      hold();
      if (!changes.isBehind()) {
        return;
      }
    }
    DatasetGraph copy = new DatabaseFolder(next.folder()).connect();
    try {
      IndexedDatabase indexed = IndexedDatabase.of(copy, Settings.defaults());
      indexed.await();
      DatasetGraphTDB storage = TDBInternal.requireStorage(copy);
      for (int round = 0; !holding; round++) {
        if (changes.applyTo(storage) <= FEW_CHANGES || round == MOST_ROUNDS) {
          hold();
        }
      }
      changes.applyTo(storage);
      indexed.await();
    } finally {
      TDBInternal.expel(copy, true);
    }
  }

  private void hold() {
    if (!holding) {
      heldSince = System.nanoTime();
      if (readersFollow) {
        container.startReadOnlyDatabase();
      } else {
        container.startExclusiveMode();
      }
      holding = true;
    }
  }

  private void release() {
    if (holding && readersFollow) {
      container.finishReadOnlyDatabase();
    } else if (holding) {
      container.finishExclusiveMode();
    }
    holding = false;
  }
}
