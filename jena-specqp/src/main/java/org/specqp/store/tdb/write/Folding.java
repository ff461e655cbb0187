package org.specqp.store.tdb.write;

import java.io.IOException;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.store.tdb.build.Draft;
import org.specqp.store.tdb.format.Commit;
import org.specqp.store.tdb.format.Delta;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.store.tdb.format.Keys;
import org.specqp.store.tdb.read.Generation;

/**
 * Commits changes to the current generation, and folds them into a new base in the background once
 * they are many. Readers and writers go on meanwhile. The commits that a fold missed are then made
 * on the new base too, the last of them in a writer's turn, in which it also takes over.
 */
final class Folding {
  /** The changes to one base may take a 16th of the heap. */
  static final int MOST_CHANGES =
      (int) Math.min(1 << 22, Runtime.getRuntime().maxMemory() / 16 / Delta.RECORD_BYTES);

  /**
   * A fold is due when the log has a 32nd of the base's records, within these bounds. Folding
   * sooner writes the base more often; later, it leaves more to merge in queries and at opening.
   */
  private static final int BASE_PER_CHANGE = 32;

  private static final int LEAST_FOLDED = 50_000;
  private static final int MOST_UNFOLDED = MOST_CHANGES / 4;

  /** What a fold leaves free, so that writes are not refused for its sake. */
  private static final long RESERVE_BYTES = 16L << 20;

  private static final Logger LOG = LoggerFactory.getLogger(Folding.class);
  private static final Duration RETRY = Duration.ofSeconds(30);

  /** A short-lived writer should leave no long log, but a server must be able to stop. */
  private static final Duration CLOSING_PATIENCE = Duration.ofSeconds(5);

  private final ScoreIndex index;

  /** Held from a commit's preparation to its end, which need not be on one thread. */
  private final Semaphore turn = new Semaphore(1, true);

  private final Queue<Missed> missed = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Thread running;
  private volatile boolean cancelled;
  private volatile long nextAttempt = System.nanoTime();

  private record Missed(Commit commit, Commit.Stamp stamp) {}

  Folding(ScoreIndex index) {
    this.index = index;
  }

  void takeTurn() {
    turn.acquireUninterruptibly();
  }

  void endTurn() {
    turn.release();
  }

  /** Takes a commit that a generation has just published, in the writer's turn. */
  void committed(Generation generation, Commit commit) {
    Generation.Revision revision = generation.revision();
    long due = Math.max(LEAST_FOLDED, generation.base().rows() / BASE_PER_CHANGE);
    if (running != null) {
      missed.add(new Missed(commit, revision.stamp()));
    } else if (revision.logged() >= Math.min(due, MOST_UNFOLDED)
        && System.nanoTime() - nextAttempt >= 0) {
      start(generation);
    }
  }

  /** Folds the changes so far, however few, and returns when that has ended or failed. */
  void foldNow() {
    await(Duration.ZERO);
    takeTurn();
    try {
      Generation generation = index.current();
      if (generation != null && running == null) {
        start(generation);
      }
    } finally {
      endTurn();
    }
    await(Duration.ZERO);
  }

  private void start(Generation generation) {
    if (!cancelled && generation.hold()) {
      Generation.Revision revision = generation.revision();
      Thread thread = new Thread(() -> run(generation, revision), "specqp-fold");
      thread.setDaemon(true);
      missed.clear();
      running = thread;
      thread.start();
    }
  }

  private void run(Generation old, Generation.Revision revision) {
    try (Draft draft = new Draft(index.files(), old.settings())) {
      // TDB2 writes through a memory map, which cannot report that a fold has filled the disk.
      if (index.usableBytes() < 2 * old.base().bytes() + RESERVE_BYTES) {
        throw new IOException("the disk is nearly full");
      }
      IndexRecords source = new IndexRecords(old.base(), revision.delta());
      draft.write(revision.stamp(), sink -> copy(source, sink, old));
      catchUp(draft);
      while (!turn.tryAcquire(1, TimeUnit.SECONDS)) {
        requireWanted(old);
      }
      try {
        catchUp(draft);
        index.replace(old, draft);
      } finally {
        endTurn();
      }
    } catch (CancellationException | InterruptedException e) {
      LOG.debug("A fold was abandoned", e);
    } catch (IOException | RuntimeException | InternalError e) {
      nextAttempt = System.nanoTime() + RETRY.toNanos();
      if (isWanted(old)) {
        LOG.warn(
            "The score index of {} keeps its recent changes apart for now, since they could not be folded in: {}",
            index.storage().dataset().getLocation(),
            ExceptionUtils.getRootCauseMessage(e));
      }
    } finally {
      old.release();
      missed.clear();
      running = null;
    }
  }

  private void copy(IndexRecords source, Keys.Sink sink, Generation old) {
    // Folding would give damage a new checksum.
    if (!old.base().isIntact() && isWanted(old)) {
      index.discard("it is damaged");
    }
    source.forEachUnranked(
        (tag, first, second, third) -> {
          requireWanted(old);
          sink.accept(tag, first, second, third);
        });
  }

  private boolean isWanted(Generation old) {
    return !cancelled && old.equals(index.current());
  }

  private void requireWanted(Generation old) {
    if (!isWanted(old)) {
      throw new CancellationException();
    }
  }

  /** Makes the commits so far one, so that there is one wait for the disk. */
  private void catchUp(Draft draft) throws IOException {
    Commit all = new Commit();
    Commit.Stamp stamp = null;
    for (Missed next = missed.poll(); next != null; next = missed.poll()) {
      all.addAll(next.commit);
      stamp = next.stamp;
    }
    if (stamp != null) {
      draft.append(all, stamp);
    }
  }

  /** Returns when no fold is running, and none can start. */
  void close() {
    await(CLOSING_PATIENCE);
    cancelled = true;
    await(Duration.ZERO);
  }

  /** Zero waits for as long as it takes. */
  private void await(Duration patience) {
    Thread thread = running;
    try {
      if (thread != null) {
        thread.join(patience.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
