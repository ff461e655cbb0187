package org.specqp.rank.plan;

import org.specqp.store.Histogram;
import org.specqp.store.Scores;
import org.specqp.util.Budget;

/**
 * The empty alternative, which always holds: one match that binds nothing, and gives its weight.
 */
public record ConstantList(double weight) implements MatchList {
  /** Has no match at all. */
  public static final MatchList EMPTY = new ConstantList(Scores.ABSENT);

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
    return weight < 0 ? 0 : 1;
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
