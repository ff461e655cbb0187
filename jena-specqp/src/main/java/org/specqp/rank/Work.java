package org.specqp.rank;

import org.specqp.store.Budget;

/** What one run of a join may spend, and where it counts what it did. */
public record Work(Budget budget, Counters counters) {
  /** Returns work whose memory can be given back by itself. */
  Work part() {
    return new Work(budget.part(), counters);
  }
}
