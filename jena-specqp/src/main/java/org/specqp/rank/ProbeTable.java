package org.specqp.rank;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.MatchList;
import org.specqp.plan.MatchList.Cursor;
import org.specqp.store.Budget;
import org.specqp.store.Scores;
import org.specqp.store.TupleMap;

/**
 * The best contributions of an input's first few lists, in a hash table. A probe of a long list
 * costs as much as reading dozens of its matches, and a probe of many lists costs one for each. So
 * lists are read into the table once probing has cost as much, which at worst doubles the work.
 */
final class ProbeTable {
  /** Costs are in matches read into the table. */
  private static final long LONG_LIST_PROBE = 8;

  private static final long SHORT_LIST = ProbeFilter.SHORTEST_LIST;
  private static final long FIRST_PRICE = 128;
  private static final long BYTES_PER_MATCH = 100;

  private final Feed feed;
  private final long[] start;
  private final Work work;
  private @Nullable TupleMap positions;
  private double[] best = {};
  private int size;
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
    int position = positions == null ? TupleMap.MISSING : positions.get(binding);
    return position == TupleMap.MISSING ? Scores.ABSENT : best[position];
  }

  /** Probes a list that it does not hold. */
  double probe(int list, long[] binding) {
    work.budget().tick();
    if (priced && feed.input.countUnbound(start) == 1 && !filter(list).mayMatch(binding)) {
      return Scores.ABSENT;
    }
    long before = work.counters().spent();
    double found = feed.use(list).best(binding);
    credit +=
        Math.max(1, work.counters().spent() - before)
            * (priced && price > SHORT_LIST ? LONG_LIST_PROBE : 1);
    return found;
  }

  private ProbeFilter filter(int list) {
    if (filters.length == 0) {
      filters = new ProbeFilter[feed.lists.length];
    }
    ProbeFilter filter = filters[list];
    if (filter == null) {
      long mostBytes = work.budget().limit() / 4 / feed.lists.length;
      filter =
          new ProbeFilter(
              feed.use(list), feed.input.unbound(start)[0], start, work.budget(), mostBytes);
      filters[list] = filter;
    }
    return filter;
  }

  /** Takes in the lists that have been paid for. Call it between look-ups. */
  void grow() {
    while (credit >= (priced ? price : FIRST_PRICE) && lists < feed.reached()) {
      if (!priced) {
        price = feed.lists[lists].size(start);
        priced = true;
      } else if (BYTES_PER_MATCH * (size + price) > work.budget().limit() / 4) {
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
    TupleMap table =
        positions == null ? new TupleMap(feed.input.unbound(start), work.budget()) : positions;
    positions = table;
    long[] binding = start.clone();
    long limit = work.counters().spent() + 2 * credit;
    try (Budget part = work.budget().part()) {
      for (Cursor matches = list.open(start, part); matches.next(); ) {
        work.budget().tick();
        if (work.counters().spent() > limit) {
          return false;
        }
        matches.bind(binding);
        int known = table.putIfAbsent(binding, size);
        if (known != TupleMap.MISSING) {
          best[known] = Math.max(best[known], matches.contribution());
          continue;
        }
        if (size == best.length) {
          work.budget().charge((long) Double.BYTES * (size + 64));
          best = Arrays.copyOf(best, 2 * size + 64);
        }
        best[size++] = matches.contribution();
      }
    }
    return true;
  }
}
