package org.specqp.rank.list;

import org.specqp.rank.plan.MatchList;
import org.specqp.store.Histogram;

/** A list that only selects: each of its matches contributes 0. */
abstract class FilterList implements MatchList {
  @Override
  public final double ceiling() {
    return 0;
  }

  @Override
  public final double contribution(double rawScore) {
    return 0;
  }

  @Override
  public final Histogram histogram() {
    return Histogram.ofSorted(0);
  }

  /** A position in such a list. */
  abstract static class Matches implements Cursor {
    private final long size;

    Matches(long size) {
      this.size = size;
    }

    @Override
    public final long size() {
      return size;
    }

    @Override
    public final double contribution() {
      return 0;
    }
  }
}
