package org.specqp.rank.list;

import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.JoinContext;
import org.specqp.rank.plan.OneMatch;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/**
 * The values that a plain part of the query gives a variable, which cost an unknown amount to find.
 * The join tells their source how much it has done, so that finding them can keep pace. Until they
 * are found, every value is allowed and none can be read.
 */
public final class PendingValueList extends FilterList {
  /** Longer than any list, so that it is the last to be read or probed. */
  private static final long UNKNOWN_SIZE = 1L << 40;

  private final int slot;
  private final Source source;
  private final JoinContext context;

  private @Nullable ValueList values;

  /** Finds the values. */
  public interface Source {
    /** Takes the join's steps since the last call. Returns all values, or null for not yet. */
    long @Nullable [] progress(long steps);
  }

  PendingValueList(int slot, Source source, JoinContext context) {
    this.slot = slot;
    this.source = source;
    this.context = context;
  }

  @Override
  public boolean isListed() {
    return false;
  }

  @Override
  public boolean progress(long moreSteps) {
    long[] found = values == null ? source.progress(moreSteps) : null;
    if (found != null) {
      context.budget().charge((long) Long.BYTES * found.length);
      values = new ValueList(slot, found, context.counters());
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
