package org.specqp.rank.words;

import org.specqp.rank.plan.MatchList;
import org.specqp.store.Histogram;
import org.specqp.util.Budget;

/** The matches of one fitting term, normalised among those of all terms in its place. */
final class OneTermList extends NarrowingList {
  private final long term;

  OneTermList(MatchList inner, int slot, long term) {
    super(inner, slot);
    this.term = term;
  }

  @Override
  long bestTerm(long[] binding) {
    return term;
  }

  @Override
  public double ceiling() {
    return inner.ceiling();
  }

  @Override
  public long size(long[] binding) {
    return inner.size(with(binding, term));
  }

  @Override
  public double best(long[] binding) {
    return inner.best(with(binding, term));
  }

  @Override
  public int stepsPerLookUp() {
    return inner.stepsPerLookUp();
  }

  @Override
  public boolean mayRepeat() {
    return inner.mayRepeat();
  }

  @Override
  public Histogram histogram() {
    return inner.histogram();
  }

  @Override
  public double contribution(double rawScore) {
    return inner.contribution(rawScore);
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    Cursor ofTerm = inner.open(with(binding, term), budget);
    return new Cursor() {
      @Override
      public void bind(long[] target) {
        OneTermList.this.bind(ofTerm, term, target);
      }

      @Override
      public boolean next() {
        return ofTerm.next();
      }

      @Override
      public double contribution() {
        return ofTerm.contribution();
      }

      @Override
      public long size() {
        return ofTerm.size();
      }
    };
  }
}
