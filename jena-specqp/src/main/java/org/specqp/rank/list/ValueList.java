package org.specqp.rank.list;

import java.util.Arrays;
import org.specqp.rank.join.Counters;
import org.specqp.rank.plan.OneMatch;
import org.specqp.rank.plan.Slices;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Postings;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/**
 * The values that the rest of the query allows a variable. As an input like any other, a few values
 * drive the join by probes, and many only filter it.
 */
public final class ValueList extends FilterList {
  private final int slot;
  private final long[] values;
  private final Counters counters;

  ValueList(int slot, long[] values, Counters counters) {
    this.slot = slot;
    this.values = Arrays.stream(values).sorted().distinct().toArray();
    this.counters = counters;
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
  public Slices slices(long[] binding, int variable, Budget budget) {
    Postings all = new ArrayPostings(values, new double[values.length], values.length);
    return Slices.of(new Slices.Slice(all), 0);
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    if (binding[slot] != Terms.ANY) {
      return new OneMatch(best(binding));
    }
    return new Matches(values.length) {
      private int position = -1;

      @Override
      public boolean next() {
        counters.read(1);
        return ++position < values.length;
      }

      @Override
      public void bind(long[] target) {
        target[slot] = values[position];
      }
    };
  }
}
