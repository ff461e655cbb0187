package org.specqp.rank;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.Dropped;
import org.specqp.store.Budget;

/**
 * Finishes a join of short stored lists on one variable, by sifting them through bit filters. With
 * no bounds and no queue, a match costs a small part of what it does in the ranked search. It waits
 * until the search's dead ends have cost as much.
 */
final class ShortStar {
  /** Costs are in matches sifted. */
  private static final long DEAD_END_COST = 288;

  private static final long PROBE_COST = 4;

  /** Measuring opens every list, which most joins never need. */
  private static final long PRICE_OF_MEASURING = 16 * DEAD_END_COST;

  /** Longer lists may have too many answers to queue, and are left to {@link SemiJoins}. */
  private static final long HIGHEST_PRICE = 50_000;

  private static final long NEVER = Long.MAX_VALUE;
  private static final int BITS_PER_VALUE = 32;

  private final Feed[] feeds;
  private final long[] start;
  private final Budget budget;
  private long credit;
  private long price;

  /** The inputs' lengths, and the inputs from the shortest on; empty until they are measured. */
  private long[] sizes = {};

  private int[] order = {};
  private int variable;

  /** How many matches have passed the latest filter. */
  private long passed;

  /** Takes an answer, with what each input gives it. Both arrays are reused. */
  @FunctionalInterface
  interface Sink {
    void accept(long[] binding, double[] parts);
  }

  ShortStar(Feed[] feeds, long[] start, Dropped none, Budget budget) {
    this.feeds = feeds;
    this.start = start;
    this.budget = budget;
    this.price = none == Dropped.NEVER && isStar() ? PRICE_OF_MEASURING : NEVER;
  }

  private boolean isStar() {
    for (Feed feed : feeds) {
      if (feed.input.countUnbound(start) != 1 || !feed.isStored()) {
        return false;
      }
    }
    return true;
  }

  /** Notes a dead end, unless the join is not one that this can finish. */
  boolean tookDeadEnd() {
    credit += DEAD_END_COST;
    if (order.length == 0 && credit >= price) {
      price = measure();
    }
    return price != NEVER;
  }

  boolean isPaidFor() {
    return credit >= price;
  }

  private long measure() {
    variable = feeds[0].input.unbound(start)[0];
    sizes = new long[feeds.length];
    Arrays.setAll(sizes, input -> feeds[input].wholeSize(start, budget));
    order =
        IntStream.range(0, feeds.length)
            .boxed()
            .sorted(Comparator.comparingLong(input -> sizes[input]))
            .mapToInt(Integer::intValue)
            .toArray();
    long cost = 2 * sizes[order[0]];
    for (int input : order) {
      cost += Math.min(sizes[input], probing(input, sizes[order[0]]));
    }
    return cost <= HIGHEST_PRICE ? cost : NEVER;
  }

  private long probing(int input, long values) {
    return PROBE_COST * values * feeds[input].lists.length;
  }

  /** Reports each of the join's answers once. */
  void finish(Sink sink) {
    try (Budget part = budget.part()) {
      // An input that is far longer than what is left gets no table, and is probed.
      @Nullable BestContributions[] tables = new BestContributions[feeds.length];
      IdFilter likely = null;
      passed = sizes[order[0]];
      for (int input : order) {
        if (sizes[input] <= probing(input, passed)) {
          likely = narrow(likely, input, part);
          tables[input] = new BestContributions(new int[] {variable}, part);
        }
      }
      LongStream.Builder values = LongStream.builder();
      for (int input : order) {
        BestContributions table = tables[input];
        if (table != null) {
          fill(table, input, likely, input == order[0] ? values : value -> {});
        }
      }
      long[] binding = start.clone();
      double[] parts = new double[feeds.length];
      for (long value : values.build().toArray()) {
        budget.tick();
        binding[variable] = value;
        if (lookUp(binding, tables, parts)) {
          sink.accept(binding, parts);
        }
      }
    }
  }

  /** Returns a filter of an input's values that pass another. */
  private IdFilter narrow(@Nullable IdFilter likely, int input, Budget part) {
    IdFilter narrower =
        new IdFilter(Integer.highestOneBit((int) sizes[order[0]] + 1) * BITS_PER_VALUE, part);
    passed = 0;
    for (int position = 0; position < feeds[input].lists.length; position++) {
      list(input, position)
          .sift(
              start,
              variable,
              likely,
              (value, rawScore) -> {
                narrower.add(value);
                passed++;
              });
    }
    return narrower;
  }

  private void fill(
      BestContributions table, int input, @Nullable IdFilter likely, LongConsumer newValues) {
    long[] binding = start.clone();
    for (int position = 0; position < feeds[input].lists.length; position++) {
      TripleList list = list(input, position);
      list.sift(
          start,
          variable,
          likely,
          (value, rawScore) -> {
            binding[variable] = value;
            if (table.add(binding, list.contribution(rawScore))) {
              newValues.accept(value);
            }
          });
    }
  }

  private TripleList list(int input, int position) {
    budget.tick();
    return (TripleList) feeds[input].use(position);
  }

  private boolean lookUp(long[] binding, @Nullable BestContributions[] tables, double[] parts) {
    for (int input : order) {
      BestContributions table = tables[input];
      parts[input] = table == null ? feeds[input].best(binding) : table.get(binding);
      if (parts[input] < 0) {
        return false;
      }
    }
    return true;
  }
}
