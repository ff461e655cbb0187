package org.specqp.kafka;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How far the follower has come, and what stands in its way. Threads meet and wait here. */
final class Progress {
  private static final Logger LOG = LoggerFactory.getLogger(Progress.class);

  /** A server counts as caught up while it has all that the log held this long ago. */
  private static final long PATIENCE_NANOS = SECONDS.toNanos(5);

  private long read;
  private long end;
  private long target = Long.MAX_VALUE;
  private long targetSince;
  private boolean everCaughtUp;
  private @Nullable String unreachable = "no broker has answered yet";
  private @Nullable String trouble;
  private @Nullable String stopped;
  private volatile @Nullable String diverged;

  Progress(long read) {
    this.read = read;
  }

  /** Every record before this offset has had its effect, and is committed. */
  synchronized long read() {
    return read;
  }

  synchronized void readUpTo(long offset) {
    if (offset > read) {
      read = offset;
      notifyAll();
    }
    everCaughtUp |= read >= target;
  }

  /** Waits until {@link #read} is at least an offset, and tells whether it is. */
  synchronized boolean await(long offset, long millis) {
    long start = System.nanoTime();
    for (long left = millis; read < offset && left > 0 && isFollowing(); ) {
      try {
        wait(left);
      } catch (InterruptedException e) {
        return false;
      }
      left = millis - (System.nanoTime() - start) / 1_000_000;
    }
    return read >= offset;
  }

  synchronized void sawEnd(long offset) {
    if (unreachable != null) {
      LOG.info("Kafka answers: the log is read up to {} of {}", read, offset);
    }
    unreachable = null;
    end = offset;
    if (read >= target || target == Long.MAX_VALUE) {
      target = offset;
      targetSince = System.nanoTime();
    }
    everCaughtUp |= read >= target;
  }

  synchronized void lostContact(String reason) {
    if (!reason.equals(unreachable)) {
      LOG.warn("Kafka cannot be used, so reads may be stale and writes are refused: {}", reason);
    }
    unreachable = reason;
  }

  /** Notes a failure that the follower will try to get past, or that it has done so. */
  synchronized void setTrouble(@Nullable String reason) {
    if (reason != null && !reason.equals(trouble)) {
      LOG.warn("The log cannot be applied for now: {}", reason);
    }
    trouble = reason;
  }

  /** Ends the following for good. The data stays that of its offset. */
  synchronized void stop(String reason) {
    if (stopped == null) {
      LOG.error("This server has stopped following the log: {}", reason);
      stopped = reason;
      notifyAll();
    }
  }

  /** Ends the serving too. */
  synchronized void diverge(DivergedException why) {
    if (diverged == null) {
      diverged = String.valueOf(why.getMessage());
      stopped = null;
      stop(diverged);
    }
  }

  @Nullable String diverged() {
    return diverged;
  }

  synchronized boolean isFollowing() {
    return stopped == null;
  }

  synchronized boolean isConnected() {
    return unreachable == null;
  }

  synchronized boolean hasEverCaughtUp() {
    return everCaughtUp;
  }

  /** Without a broker this stays as it was, since all servers then are as good as they can be. */
  synchronized boolean isCaughtUp() {
    return everCaughtUp
        && stopped == null
        && (read >= target || System.nanoTime() - targetSince < PATIENCE_NANOS);
  }

  synchronized long lag() {
    return Math.max(0, end - read);
  }

  synchronized Optional<String> problem() {
    return Stream.of(stopped, unreachable, trouble).filter(Objects::nonNull).findFirst();
  }
}
