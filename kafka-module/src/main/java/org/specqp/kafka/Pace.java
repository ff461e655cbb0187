package org.specqp.kafka;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Tells whether a follower keeps up. It works in rounds: each begins with the log's end of that
 * moment as its target, and ends when that is read.
 *
 * <p>A large write makes a round long on every server at once, and taking them all out of service
 * would help nobody. So a long round is excused while the server is at work, unless it comes from
 * an outage or its rounds keep growing. {@link Progress} guards all calls.
 */
final class Pace {
  /** A round this short needs no excuse. Less would let a pause of Java's unready a server. */
  static final long PATIENCE_NANOS = SECONDS.toNanos(5);

  /** A shorter silence can come from a large write itself, and leaves little backlog. */
  private static final long OUTAGE_NANOS = SECONDS.toNanos(30);

  /** A burst of writes makes up to this many rounds grow before they shrink again. */
  private static final int GROWING_ROUNDS = 3;

  /** Less growth than this is the noise between writes of one size. */
  private static final double GROWTH = 1.2;

  private final LongSupplier clock;
  private boolean inRound;
  private long target;
  private long roundStart;
  private long lastRoundNanos;
  private int grown = GROWING_ROUNDS;
  private long lastSeen;
  private long freshAt;
  private long workedAt;
  private boolean everCaughtUp;

  Pace(LongSupplier clock) {
    this.clock = clock;
    this.freshAt = clock.getAsLong();
    this.workedAt = freshAt;
    this.lastSeen = freshAt;
  }

  /** Notes the end that the log had at a time of the clock. */
  void sawEnd(long end, long at) {
    if (at - lastSeen > OUTAGE_NANOS) {
      interrupted();
    }
    lastSeen = at;
    if (inRound) {
      target = Math.min(target, end);
    } else {
      inRound = true;
      target = end;
      roundStart = at;
    }
  }

  void readUpTo(long offset) {
    if (!inRound || offset < target) {
      return;
    }
    long nanos = clock.getAsLong() - roundStart;
    if (nanos < PATIENCE_NANOS) {
      grown = 0;
    } else if (nanos > GROWTH * lastRoundNanos) {
      grown = Math.min(GROWING_ROUNDS, grown + 1);
    } else if (grown < GROWING_ROUNDS) {
      grown = 0;
    }
    lastRoundNanos = nanos;
    freshAt = roundStart;
    inRound = false;
    everCaughtUp = true;
  }

  /** Notes that records have arrived, or are being applied. */
  void worked() {
    workedAt = clock.getAsLong();
  }

  /** Notes an outage or a failure, whose backlog is this server's alone. */
  void interrupted() {
    grown = GROWING_ROUNDS;
  }

  boolean hasEverCaughtUp() {
    return everCaughtUp;
  }

  /** Without a broker no round begins, and all servers then are as good as they can be. */
  boolean keepsUp() {
    long now = clock.getAsLong();
    boolean excused = grown < GROWING_ROUNDS && now - workedAt < PATIENCE_NANOS;
    return everCaughtUp && (!inRound || now - roundStart < PATIENCE_NANOS || excused);
  }

  /** Returns how long ago the log held no more than is read, as far as is known. */
  Duration staleness() {
    return Duration.ofNanos(clock.getAsLong() - freshAt);
  }
}
