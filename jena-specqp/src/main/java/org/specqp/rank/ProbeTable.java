package org.specqp.rank;

import org.jspecify.annotations.Nullable;
import org.specqp.plan.MatchList;
import org.specqp.plan.MatchList.Cursor;
import org.specqp.store.Budget;
import org.specqp.store.Scores;

/**
 * The best contributions of an input's first few lists, in a hash table. A probe of a long list
 * costs as much as reading dozens of its matches, and a probe of many lists costs one for each. So
 * lists are read into the table once probing has cost as much, which at worst doubles the work.
 */
final class ProbeTable {
  /** Costs are in matches read into the table. */
  private static final long LONG_LIST_PROBE = 8;

  private static final long FIRST_PRICE = 128;
  private static final long BYTES_PER_MATCH = 100;

  private final Feed feed;
  private final long[] start;
  private final Work work;
  private int[] variables = {};
  private @Nullable BestContributions table;
  private @Nullable ProbeFilter[] filters = {};

  /** How many lists it holds, and how long the next one is, if that has been asked. */
  private int lists;

  private long price = FIRST_PRICE;
  private boolean priced;

  private long credit;

  ProbeTable(Feed feed, long[] start, Work work) {
    this.feed = feed;
    this.start = start;
    this.work = work;
  }

  /** Returns how many of the input's lists it holds. */
  int lists() {
    return lists;
  }

  /**
   * Returns the best that those give a binding with all of the input's variables, or a negative.
   */
  double best(long[] binding) {
    work.counters().probes++;
    return table == null ? Scores.ABSENT : table.get(binding);
  }

  /** Probes a list that it does not hold. */
  double probe(int list, long[] binding) {
    work.budget().tick();
    if (priced && variables.length == 1 && !filter(list).mayMatch(binding)) {
      return Scores.ABSENT;
    }
    long before = work.counters().spent();
    double found = feed.use(list).best(binding);
    credit +=
        Math.max(1, work.counters().spent() - before)
            * (priced && price > ProbeFilter.SHORTEST_LIST ? LONG_LIST_PROBE : 1);
    return found;
  }

  private ProbeFilter filter(int list) {
    if (filters.length == 0) {
      filters = new ProbeFilter[feed.lists.length];
    }
    ProbeFilter filter = filters[list];
    if (filter == null) {
      long mostBytes = work.budget().limit() / 4 / feed.lists.length;
      filter = new ProbeFilter(feed.use(list), variables[0], start, work.budget(), mostBytes);
      filters[list] = filter;
    }
    return filter;
  }

  /** Takes in the lists that have been paid for. Call it between look-ups. */
  void grow() {
    while (credit >= (priced ? price : FIRST_PRICE) && lists < feed.reached()) {
      if (!priced) {
        variables = feed.input.unbound(start);
        price = feed.lists[lists].size(start);
        priced = true;
      } else if (BYTES_PER_MATCH * ((table == null ? 0 : table.size()) + price)
          > work.budget().limit() / 4) {
        price = Long.MAX_VALUE;
      } else {
        long before = work.counters().spent();
        boolean whole = feed.nextKept(lists) != lists || read(feed.lists[lists]);
        credit -= work.counters().spent() - before;
        // A chain may have far more matches than its estimate, and is tried again with more credit.
        price = whole ? 0 : 2 * Math.max(price, work.counters().spent() - before);
        priced = !whole;
        lists += whole ? 1 : 0;
      }
    }
  }

  private boolean read(MatchList list) {
    BestContributions found =
        table == null ? new BestContributions(variables, work.budget()) : table;
    table = found;
    long[] binding = start.clone();
    long limit = work.counters().spent() + 2 * credit;
    try (Budget part = work.budget().part()) {
      for (Cursor matches = list.open(start, part); matches.next(); ) {
        work.budget().tick();
        if (work.counters().spent() > limit) {
          return false;
        }
        matches.bind(binding);
        found.add(binding, matches.contribution());
      }
    }
    return true;
  }
}
