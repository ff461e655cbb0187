package org.specqp.fuseki;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.CountDownLatch;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.host.DatabaseDisk;

/** Compacts a served database when most of its files are garbage, or else says so once. */
final class GarbageWatch {
  private static final Logger LOG = LoggerFactory.getLogger(GarbageWatch.class);

  /** Less garbage is not worth a compaction: a small database would have one every few writes. */
  private static final long LEAST_GARBAGE = 64L << 20;

  /** On a disk that is nearly full, even this much is. */
  private static final long LEAST_GARBAGE_IF_SHORT = 4L << 20;

  private static final long LOOK_NANOS = MILLISECONDS.toNanos(250);
  private static final long RETRY_NANOS = MILLISECONDS.toNanos(30_000);

  /** Looking at a large database, or failing to compact it, takes at most one part in so many. */
  private static final int REST = 20;

  private final String name;
  private final DatabaseDisk disk;
  private final boolean compacts;
  private final long leastGarbage;
  private final Logger log;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final Thread thread = new Thread(this::watch, "specqp-garbage");
  private boolean warned;

  GarbageWatch(String name, DatabaseDisk disk, boolean compacts) {
    this(name, disk, compacts, LEAST_GARBAGE, LOG);
  }

  GarbageWatch(String name, DatabaseDisk disk, boolean compacts, long leastGarbage, Logger log) {
    this.log = log;
    this.leastGarbage = leastGarbage;
    this.name = name;
    this.disk = disk;
    this.compacts = compacts;
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  /** Waits for a running compaction, since an interrupt would close TDB2's files. */
  void stop() {
    stopped.countDown();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * A compaction needs room for a copy, so on a filling disk it must not wait for the last byte.
   */
  boolean isDue(DatabaseDisk.Usage usage) {
    return usage.garbage()
        > (usage.isShortOfRoom()
            ? Math.max(usage.live() / 4, LEAST_GARBAGE_IF_SHORT)
            : Math.max(usage.live(), leastGarbage));
  }

  private void watch() {
    try {
      long pause = LOOK_NANOS;
      while (!stopped.await(pause, NANOSECONDS) && !disk.isClosed()) {
        pause = look();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns how long to wait for the next look. */
  long look() {
    long start = System.nanoTime();
    try {
      DatabaseDisk.Usage usage = disk.usage();
      long pause = Math.max(LOOK_NANOS, REST * (System.nanoTime() - start));
      if (compacts && isDue(usage)) {
        DiskRoutes.compact(name, disk);
        return LOOK_NANOS;
      }
      boolean mostly = usage.garbage() > Math.max(usage.live(), leastGarbage);
      if (mostly && !warned) {
        log.warn(
            "Spec-QP: {} MB of the {} MB of {} are garbage that writes have left. Start 'specqp"
                + " serve' with --auto-compact, or stop the server and run 'specqp compact'",
            usage.garbage() / 1_000_000,
            (usage.live() + usage.garbage()) / 1_000_000,
            name);
      }
      warned = mostly;
      return pause;
    } catch (RuntimeException | OutOfMemoryError e) {
      if (compacts && !disk.isClosed()) {
        log.error("Spec-QP: {} is not compacted for now: {}", name, e.getMessage());
      }
      return Math.max(RETRY_NANOS, REST * (System.nanoTime() - start));
    }
  }
}
