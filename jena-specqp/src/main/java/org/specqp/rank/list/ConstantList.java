package org.specqp.rank.list;

import org.specqp.rank.plan.MatchList;
import org.specqp.store.Histogram;
import org.specqp.util.Budget;

/**
 * The empty alternative, which always holds: one match that binds nothing, and gives its weight.
 */
record ConstantList(double weight) implements MatchList {
  @Override
  public double ceiling() {
    return weight;
  }

  @Override
  public double floor() {
    return weight;
  }

  @Override
  public long size(long[] binding) {
    return 1;
  }

  @Override
  public double best(long[] binding) {
    return weight;
  }

  @Override
  public boolean mayRepeat() {
    return false;
  }

  @Override
  public Histogram histogram() {
    return Histogram.ofSorted(weight);
  }

  @Override
  public double contribution(double rawScore) {
    return weight;
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    return new OneMatch(weight);
  }
}
