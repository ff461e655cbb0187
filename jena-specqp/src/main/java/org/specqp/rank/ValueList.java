package org.specqp.rank;

import java.util.Arrays;
import java.util.Map;
import org.specqp.plan.MatchList;
import org.specqp.store.Budget;
import org.specqp.store.Histogram;
import org.specqp.store.Scores;
import org.specqp.store.Terms;

/**
 * The values that the rest of the query allows a variable, each contributing 0. As an input like
 * any other, a few values drive the join by probes, and many only filter it.
 */
final class ValueList implements MatchList {
  private final int slot;
  private final long[] values;
  private final Counters counters;

  ValueList(int slot, long[] values, Counters counters) {
    this.slot = slot;
    this.values = Arrays.stream(values).sorted().distinct().toArray();
    this.counters = counters;
  }

  @Override
  public double ceiling() {
    return 0;
  }

  @Override
  public long size(long[] binding) {
    if (binding[slot] == Terms.ANY) {
      return values.length;
    }
    return Arrays.binarySearch(values, binding[slot]) >= 0 ? 1 : 0;
  }

  @Override
  public double best(long[] binding) {
    return size(binding) > 0 ? 0 : Scores.ABSENT;
  }

  @Override
  public boolean mayRepeat() {
    return false;
  }

  @Override
  public Histogram histogram() {
    return Histogram.of(Map.of(0.0, (long) values.length));
  }

  @Override
  public double contribution(double rawScore) {
    return 0;
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    long[] allowed = binding[slot] == Terms.ANY ? values : new long[] {binding[slot]};
    long size = size(binding);
    return new Cursor() {
      private int position = -1;

      @Override
      public long size() {
        return size;
      }

      @Override
      public boolean next() {
        counters.reads++;
        return ++position < size;
      }

      @Override
      public double contribution() {
        return 0;
      }

      @Override
      public void bind(long[] target) {
        target[slot] = allowed[position];
      }
    };
  }
}
