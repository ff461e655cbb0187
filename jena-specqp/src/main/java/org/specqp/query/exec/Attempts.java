package org.specqp.query.exec;

import java.util.function.LongSupplier;

/**
 * When to try another way to some rows, whose cost is unknown, and for how many triples. Each
 * attempt gets as much as the present way has spent, and the next waits until that has doubled. So
 * the two together cost only a few times the better one.
 */
final class Attempts {
  private final LongSupplier leastCost;
  private long least = -1;
  private long due;

  /**
   * @param first less work than this is not worth an attempt
   * @param leastCost what the other way is known to cost, asked for only once that much is spent
   */
  Attempts(long first, LongSupplier leastCost) {
    this.due = first;
    this.leastCost = leastCost;
  }

  /** Returns the quota of the attempt that is due after spending so much, or 0 if none is. */
  long quotaAfter(long spent) {
    if (least < 0 && spent >= due) {
      // One attempt that is likely to succeed, and a little early, replaces all that could not.
      least = leastCost.getAsLong();
      due = Math.max(due, least / 2);
    }
    if (spent < due) {
      return 0;
    }
    long quota = Math.max(spent, least + least / 2);
    due = 2 * quota;
    return quota;
  }

  void giveUp() {
    due = Long.MAX_VALUE;
  }
}
