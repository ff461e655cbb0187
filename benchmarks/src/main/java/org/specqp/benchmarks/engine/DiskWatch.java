package org.specqp.benchmarks.engine;

import java.io.File;
import java.nio.file.Path;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Watches the free space of a file system, which also shows temporary files that have no name.
 * Whatever else writes to it meanwhile is counted too.
 */
public final class DiskWatch implements AutoCloseable {
  private final File folder;
  private final long freeAtStart;
  private final AtomicLong peak = new AtomicLong();
  private final Timer timer = new Timer(true);

  public DiskWatch(Path folder) {
    this.folder = folder.toFile();
    this.freeAtStart = this.folder.getUsableSpace();
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            peakBytes();
          }
        },
        0,
        50);
  }

  /** Returns the most space that was taken so far. */
  public long peakBytes() {
    return peak.accumulateAndGet(freeAtStart - folder.getUsableSpace(), Math::max);
  }

  @Override
  public void close() {
    timer.cancel();
  }
}
