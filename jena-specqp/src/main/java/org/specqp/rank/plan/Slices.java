package org.specqp.rank.plan;

import java.util.function.DoubleUnaryOperator;
import org.specqp.store.Postings;
import org.specqp.store.Scores;

/**
 * The values that a list gives one variable, for intersecting: a slice at a time, each in the order
 * of ids, and the slices by falling ceiling. A list that is stored so is a single slice.
 */
public interface Slices {
  /** Some of the values, and what their scores contribute. A later slice may repeat one. */
  record Slice(Postings postings, DoubleUnaryOperator contribution) {
    /** Takes postings whose scores are contributions already. */
    public Slice(Postings postings) {
      this(postings, DoubleUnaryOperator.identity());
    }
  }

  /** Bounds the contributions in the slices to come; negative if there are none. */
  double ceiling();

  /** Returns about how many matches must be read and sorted for the next slice. */
  long unsorted();

  Slice next();

  static Slices of(Slice only, double ceiling) {
    return new Slices() {
      private boolean taken;

      @Override
      public double ceiling() {
        return taken ? Scores.ABSENT : ceiling;
      }

      @Override
      public long unsorted() {
        return 0;
      }

      @Override
      public Slice next() {
        taken = true;
        return only;
      }
    };
  }
}
