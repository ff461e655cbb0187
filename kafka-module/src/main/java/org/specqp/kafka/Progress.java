package org.specqp.kafka;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** How far the follower has come, and what stands in its way. Threads meet and wait here. */
final class Progress {
  private static final Logger LOG = LoggerFactory.getLogger(Progress.class);

  private final Pace pace = new Pace(System::nanoTime);
  private final Map<Obstacle, String> obstacles = new EnumMap<>(Obstacle.class);
  private long read;
  private long furthest;
  private long readable;
  private long end;
  private long troubleAt;
  private long troubleSince;
  private volatile @Nullable String diverged;

  Progress(Position start) {
    this.read = start.resumeAt();
    this.furthest = start.next();
    obstacles.put(Obstacle.UNREACHABLE, "no broker has answered yet");
  }

  /** Every record before this offset has had its effect, and the follower has seen it there. */
  synchronized long read() {
    return read;
  }

  /** Returns the offset before which the database needs nothing of the log. */
  synchronized long furthest() {
    return furthest;
  }

  synchronized void readUpTo(long offset) {
    if (offset > read) {
      read = offset;
      furthest = Math.max(furthest, offset);
      notifyAll();
    }
    pace.readUpTo(read);
  }

  /** Notes where a new reader starts, which may be before what has been read. */
  synchronized void restartAt(long offset) {
    read = offset;
  }

  /** Notes that records have arrived, or are being applied. */
  synchronized void worked() {
    pace.worked();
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

  /** Notes up to where the log could be read, and where it ended, at a {@link System#nanoTime}. */
  synchronized void sawEnd(long newReadable, long newEnd, long at) {
    if (obstacles.remove(Obstacle.UNREACHABLE) != null) {
      LOG.info("Kafka answers: the log is read up to {} of {}", furthest, newEnd);
    }
    readable = newReadable;
    end = newEnd;
    pace.sawEnd(newReadable, at);
    pace.readUpTo(read);
  }

  synchronized long readable() {
    return readable;
  }

  /** Notes an obstacle, or with no reason that it is gone. */
  synchronized void set(Obstacle obstacle, @Nullable String reason) {
    if (reason == null) {
      obstacles.remove(obstacle);
      return;
    }
    String before = obstacles.put(obstacle, reason);
    if (!reason.equals(before)) {
      LOG.atLevel(obstacle == Obstacle.STOPPED ? Level.ERROR : Level.WARN)
          .log(obstacle.warning(), reason);
    }
    if (obstacle == Obstacle.TROUBLE) {
      troubleAt = furthest;
      troubleSince = before == null ? System.nanoTime() : troubleSince;
      pace.interrupted();
    }
  }

  /** Notes a round of the follower without a failure, which ends a trouble that it has passed. */
  synchronized void followed() {
    if (read > troubleAt || read >= readable) {
      obstacles.remove(Obstacle.TROUBLE);
    }
  }

  /** Ends the following for good. The data stays that of its offset. */
  synchronized void stop(String reason) {
    if (isFollowing()) {
      set(Obstacle.STOPPED, reason);
      notifyAll();
    }
  }

  /** Ends the serving too. */
  synchronized void diverge(DivergedException why) {
    if (diverged == null) {
      diverged = String.valueOf(why.getMessage());
      obstacles.remove(Obstacle.STOPPED);
      stop(diverged);
    }
  }

  @Nullable String diverged() {
    return diverged;
  }

  synchronized boolean has(Obstacle obstacle) {
    return obstacles.containsKey(obstacle);
  }

  boolean isFollowing() {
    return !has(Obstacle.STOPPED);
  }

  boolean isConnected() {
    return !has(Obstacle.UNREACHABLE);
  }

  /** Tells whether this server should stand for election. A short trouble costs it no office. */
  synchronized boolean isEligible() {
    return pace.hasEverCaughtUp()
        && isFollowing()
        && !has(Obstacle.COMPACTED)
        && !has(Obstacle.PARTITIONED)
        && !has(Obstacle.FULL_DISK)
        && !(has(Obstacle.TROUBLE) && System.nanoTime() - troubleSince > Pace.PATIENCE_NANOS);
  }

  synchronized boolean isCaughtUp() {
    return pace.keepsUp() && isFollowing() && !has(Obstacle.SHORT_LOG);
  }

  synchronized Duration staleness() {
    return pace.staleness();
  }

  synchronized long lag() {
    return Math.max(0, end - read);
  }

  synchronized Optional<String> problem() {
    return obstacles.values().stream().findFirst();
  }

  /** Returns what would keep this server from writing, even in office. */
  synchronized Optional<String> writeProblem() {
    return obstacles.size() == 1 && has(Obstacle.CANDIDACY) ? Optional.empty() : problem();
  }
}
