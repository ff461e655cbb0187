package org.specqp.rank;

import java.util.Arrays;
import org.specqp.store.Budget;
import org.specqp.store.Scores;
import org.specqp.store.TupleMap;

/** The best contribution for each value of some variables. Values are numbered as they come. */
final class BestContributions {
  private final TupleMap positions;
  private final Budget budget;
  private double[] best = {};
  private int size;

  BestContributions(int[] variables, Budget budget) {
    this.positions = new TupleMap(variables, budget);
    this.budget = budget;
  }

  int size() {
    return size;
  }

  /** Takes a match, and tells whether its value is new. */
  boolean add(long[] binding, double contribution) {
    int known = positions.putIfAbsent(binding, size);
    if (known != TupleMap.MISSING) {
      best[known] = Math.max(best[known], contribution);
      return false;
    }
    if (size == best.length) {
      budget.charge((long) Double.BYTES * (size + 16));
      best = Arrays.copyOf(best, 2 * size + 16);
    }
    best[size++] = contribution;
    return true;
  }

  /** Returns the number of a binding's value, or {@link TupleMap#MISSING}. */
  int position(long[] binding) {
    return positions.get(binding);
  }

  /** Returns a negative if no match has the binding's value. */
  double get(long[] binding) {
    int position = positions.get(binding);
    return position == TupleMap.MISSING ? Scores.ABSENT : best[position];
  }

  /** Returns the contributions by position, without copying them. */
  double[] byPosition() {
    return best;
  }
}
