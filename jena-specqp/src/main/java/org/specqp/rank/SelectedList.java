package org.specqp.rank;

import org.jspecify.annotations.Nullable;
import org.specqp.store.Budget;
import org.specqp.store.Terms;

/**
 * The values that a plain part of the query gives a variable, which cost an unknown amount to find.
 * The join spends on that a share of what it has spent on itself, in attempts that double, so it is
 * never much slower than the better of "rank, then check" and "select, then rank". Until an attempt
 * succeeds, every value is allowed and none can be read.
 */
public final class SelectedList extends SelectingList {
  /** Longer than any list, so that it is the last to be read or probed. */
  private static final long UNKNOWN_SIZE = 1L << 40;

  /** A triple that Jena reads costs about this many of the join's steps. */
  private static final long STEPS_PER_TRIPLE = 4;

  private static final long FIRST_QUOTA = 96;
  private static final long BYTES_PER_VALUE = 200;

  private final int slot;
  private final Source source;
  private final Work work;
  private long steps;
  private long quota = FIRST_QUOTA;
  private @Nullable ValueList values;

  /** Finds the values. */
  public interface Source {
    /** Returns them all, or null if that takes more than about this many triples or rows. */
    long @Nullable [] attempt(long quota);
  }

  SelectedList(int slot, Source source, Work work) {
    this.slot = slot;
    this.source = source;
    this.work = work;
  }

  int slot() {
    return slot;
  }

  boolean isKnown() {
    return values != null;
  }

  /**
   * Takes the join's steps since the last call, and tells whether the values have just become
   * known.
   */
  boolean progress(long moreSteps) {
    steps += moreSteps;
    if (values != null || steps < STEPS_PER_TRIPLE * quota) {
      return false;
    }
    long[] found =
        BYTES_PER_VALUE * quota < work.budget().limit() / 2 ? source.attempt(quota) : null;
    quota *= 2;
    if (found != null) {
      work.budget().charge((long) Long.BYTES * found.length);
      values = new ValueList(slot, found, work.counters());
    }
    return found != null;
  }

  @Override
  public long size(long[] binding) {
    return values != null ? values.size(binding) : binding[slot] == Terms.ANY ? UNKNOWN_SIZE : 1;
  }

  @Override
  public double best(long[] binding) {
    return values == null ? 0 : values.best(binding);
  }

  @Override
  public boolean mayRepeat() {
    return false;
  }

  /** While the values are not known, the variable must be bound. */
  @Override
  public Cursor open(long[] binding, Budget budget) {
    return values == null ? new OneMatch(0) : values.open(binding, budget);
  }
}
