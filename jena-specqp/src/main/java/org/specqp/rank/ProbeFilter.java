package org.specqp.rank;

import org.jspecify.annotations.Nullable;
import org.specqp.plan.MatchList;
import org.specqp.plan.MatchList.Cursor;
import org.specqp.store.Budget;

/**
 * A few bits for each match of one long list, by which most probes that would miss are never made.
 * It fits the CPU's cache, so it is several times cheaper to fill than a {@link ProbeTable}, and is
 * filled once probing has cost as much.
 */
final class ProbeFilter {
  static final long SHORTEST_LIST = 1 << 14;

  /**
   * Among so many values a probe seldom finds its page cached, and costs as much as this many
   * reads.
   */
  private static final long READS_PER_PROBE = 64;

  private static final int BITS_PER_MATCH = 32;

  private final MatchList list;
  private final int variable;
  private final long[] start;
  private final Budget budget;
  private final long mostBytes;
  private long credit;
  private long price = SHORTEST_LIST;
  private @Nullable IdFilter values;

  ProbeFilter(MatchList list, int variable, long[] start, Budget budget, long mostBytes) {
    this.list = list;
    this.variable = variable;
    this.start = start;
    this.budget = budget;
    this.mostBytes = mostBytes;
  }

  /** Returns false only if the list has no match for a binding of its one variable. */
  boolean mayMatch(long[] binding) {
    if (values == null && (credit += READS_PER_PROBE) >= price) {
      // Only a stored list's size is known.
      long size = list instanceof TripleList ? list.size(start) : 0;
      long length = Long.highestOneBit(size * BITS_PER_MATCH);
      boolean suits = size >= SHORTEST_LIST && length <= Math.min(1 << 30, Byte.SIZE * mostBytes);
      price = suits ? size : Long.MAX_VALUE;
      if (credit >= price) {
        fill((int) length);
      }
    }
    return values == null || values.mayContain(binding[variable]);
  }

  private void fill(int length) {
    IdFilter found = new IdFilter(length, budget);
    long[] match = start.clone();
    for (Cursor matches = list.open(start, budget); matches.next(); ) {
      budget.tick();
      matches.bind(match);
      found.add(match[variable]);
    }
    values = found;
  }
}
