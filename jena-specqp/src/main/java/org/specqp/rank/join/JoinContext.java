package org.specqp.rank.join;

import org.specqp.util.Budget;

/** What one run of a join may spend, and where it counts what it did. */
public record JoinContext(Budget budget, Counters counters) {
  /** Returns work whose memory can be given back by itself. */
  public JoinContext part() {
    return new JoinContext(budget.part(), counters);
  }
}
