package org.specqp.rank;

import java.util.Arrays;
import org.specqp.store.Budget;

/**
 * What a {@link Sweep} found at the other end of a pattern, as a linked list for each of its
 * values.
 */
final class FarEnds {
  private static final long ENTRY_BYTES = Integer.BYTES + Long.BYTES + Double.BYTES;

  private final int variable;
  private final Budget budget;

  /** Entries are numbered from 1, so that 0 ends a list. */
  private final int[] first;

  private int[] next = {};
  private long[] values = {};
  private double[] contributions = {};
  private int entries;

  FarEnds(int variable, int lists, Budget budget) {
    budget.charge((long) Integer.BYTES * lists);
    this.variable = variable;
    this.budget = budget;
    this.first = new int[lists];
  }

  /** Returns false if there is no more room. */
  boolean add(int list, long[] match, double contribution) {
    if (++entries >= next.length) {
      int length = 2 * entries;
      if (ENTRY_BYTES * length > Math.min(Integer.MAX_VALUE, budget.limit() / 8)) {
        return false;
      }
      budget.charge(ENTRY_BYTES * (length - next.length));
      next = Arrays.copyOf(next, length);
      values = Arrays.copyOf(values, length);
      contributions = Arrays.copyOf(contributions, length);
    }
    next[entries] = first[list];
    values[entries] = match[variable];
    contributions[entries] = contribution;
    first[list] = entries;
    return true;
  }

  Walk walk(int list, long[] binding) {
    long[] current = binding.clone();
    return new Walk() {
      private int entry;
      private int following = first[list];

      @Override
      public boolean advance() {
        budget.tick();
        if (following == 0) {
          return false;
        }
        entry = following;
        following = next[entry];
        current[variable] = values[entry];
        return true;
      }

      @Override
      public long[] binding() {
        return current;
      }

      @Override
      public double contribution() {
        return contributions[entry];
      }

      @Override
      public void close() {}
    };
  }
}
