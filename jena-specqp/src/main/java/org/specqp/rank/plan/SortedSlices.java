package org.specqp.rank.plan;

import org.jspecify.annotations.Nullable;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Scores;
import org.specqp.util.Budget;

/** Slices any list, by reading ever more of it best first, and sorting that. */
public final class SortedSlices implements Slices {
  private static final int FIRST_SLICE = 64;

  private final MatchList list;
  private final long[] start;
  private final int variable;
  private final Budget budget;
  private MatchList.@Nullable Cursor matches;
  private double ceiling;
  private long length = FIRST_SLICE;

  public SortedSlices(MatchList list, long[] start, int variable, Budget budget) {
    this.list = list;
    this.start = start;
    this.variable = variable;
    this.budget = budget;
    this.ceiling = list.ceiling();
  }

  @Override
  public double ceiling() {
    return ceiling;
  }

  @Override
  public long unsorted() {
    return length;
  }

  @Override
  public Slice next() {
    if (matches == null) {
      matches = list.open(start, budget);
      ceiling = matches.next() ? matches.contribution() : Scores.ABSENT;
    }
    ArrayPostings.Builder slice = new ArrayPostings.Builder(budget);
    long[] binding = start.clone();
    while (ceiling >= 0 && slice.size() < length) {
      budget.tick();
      matches.bind(binding);
      slice.add(binding[variable], ceiling);
      ceiling = matches.next() ? matches.contribution() : Scores.ABSENT;
    }
    length *= 3;
    return new Slice(slice.build());
  }
}
