package org.specqp.rank.plan;

import org.specqp.store.Histogram;
import org.specqp.util.Budget;

/**
 * The matches of one alternative of a pattern, with what each contributes to an answer's score.
 *
 * <p>A binding has one id per variable of the group, and {@code Terms.ANY} where that is unbound.
 * It narrows the matches, but never changes their contributions.
 */
public interface MatchList {
  /** Returns an upper bound on contributions. If scores are normalised, it touches no data. */
  double ceiling();

  /** Returns a lower bound on contributions. */
  default double floor() {
    return 0;
  }

  /** Returns about how many matches agree with the binding, and 0 only if none does. */
  long size(long[] binding);

  /** Reads the matches that agree with the binding, best first. */
  Cursor open(long[] binding, Budget budget);

  /** Returns the best contribution of a match that agrees with the binding, or a negative. */
  double best(long[] binding);

  /** Tells whether its matches can be read, which those of a selection in progress cannot. */
  default boolean isListed() {
    return true;
  }

  /** Lets such a selection keep pace with a join's steps, and tells whether it has just ended. */
  default boolean progress(long steps) {
    return false;
  }

  /** Returns about how many reads and look-ups one call of {@link #best} makes. */
  default int stepsPerLookUp() {
    return 1;
  }

  /** Returns the values that the matches give a variable, which the binding leaves unbound. */
  default Slices slices(long[] binding, int variable, Budget budget) {
    return new SortedSlices(this, binding, variable, budget);
  }

  /**
   * Returns at least those values, each with at least its contribution. That can be much cheaper
   * where the matches have a second free variable.
   */
  default Slices bounds(long[] binding, int variable, Budget budget) {
    return slices(binding, variable, budget);
  }

  /** Tells whether two matches can bind the variables alike, by differing in hidden ones. */
  boolean mayRepeat();

  /** Returns the statistics of the raw scores. */
  Histogram histogram();

  /** Returns what a match with this raw score contributes. */
  double contribution(double rawScore);

  /** A position in the list; it starts before the first match. */
  interface Cursor {
    boolean next();

    /** Returns about how many matches there are in all. */
    long size();

    double contribution();

    /** Writes the match's values into a binding. */
    void bind(long[] binding);
  }
}
