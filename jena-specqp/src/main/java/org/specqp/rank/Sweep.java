package org.specqp.rank;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.MatchList.Cursor;
import org.specqp.store.Budget;
import org.specqp.store.Scores;
import org.specqp.store.TupleMap;

/**
 * The matches of an input with one variable, less those that other inputs on that variable lack.
 * Reading a list past a hash table costs far less for each match than a probe does, so it sweeps
 * each input that is not much longer than what is left. If the table would not fit, it takes a
 * share of the values at a time.
 */
final class Sweep implements Walk {
  private static final long READS_PER_PROBE = 32;
  private static final long TABLE_BYTES_PER_VALUE = 80;

  private final Feed[] feeds;
  private final int first;
  private final List<Integer> others;
  private final long[] sizes;
  private final long[] start;
  private final long[] current;
  private final int variable;
  private final long passes;
  private final Work work;

  private Budget ofPass;
  private long pass = -1;
  private long[] values = {};

  /** By input and value; null for an input that was not swept. */
  private final double[] @Nullable [] best;

  private final @Nullable FarEnds[] farEnds;

  private BitSet left = new BitSet();

  private int position = -1;

  private Sweep(
      Feed[] feeds, int first, List<Integer> others, long[] sizes, long[] start, Work work) {
    this.feeds = feeds;
    this.first = first;
    this.others = others;
    this.sizes = sizes;
    this.start = start;
    this.current = start.clone();
    this.variable = feeds[first].input.unbound(start)[0];
    this.passes = passes(sizes[first], others.size(), work);
    this.work = work;
    this.ofPass = work.budget().part();
    this.best = new double[feeds.length][];
    this.farEnds = new FarEnds[feeds.length];
  }

  /** Returns the variable, which no other input has, that a single list gives this one; or -1. */
  private static int farEnd(Feed[] feeds, int input, int variable, long[] start) {
    int[] ends = feeds[input].input.unbound(start);
    if (ends.length != 2 || !ArrayUtils.contains(ends, variable) || feeds[input].mayRepeat()) {
      return -1;
    }
    int far = ends[0] == variable ? ends[1] : ends[0];
    long inputs =
        Arrays.stream(feeds)
            .filter(feed -> ArrayUtils.contains(feed.input.variables(), far))
            .count();
    return inputs == 1 ? far : -1;
  }

  private static long passes(long values, int others, Work work) {
    long bytes = TABLE_BYTES_PER_VALUE + (long) Double.BYTES * others;
    return 1 + values / Math.max(1, work.budget().limit() / 2 / bytes);
  }

  /** Returns null if no input is worth sweeping. The sizes are those of the inputs. */
  static @Nullable Sweep of(Feed[] feeds, int first, long[] sizes, long[] start, Work work) {
    int[] variables = feeds[first].input.unbound(start);
    if (variables.length != 1) {
      return null;
    }
    // Only a stored list's size is known, and a chain may be far longer than its estimate.
    List<Integer> others =
        IntStream.range(0, feeds.length)
            .filter(input -> input != first && sizes[input] / READS_PER_PROBE <= sizes[first])
            .filter(
                input ->
                    Arrays.equals(feeds[input].input.unbound(start), variables)
                        || farEnd(feeds, input, variables[0], start) >= 0)
            .filter(input -> feeds[input].isStored())
            .boxed()
            .sorted(
                Comparator.comparing((Integer input) -> feeds[input].input.countUnbound(start))
                    .thenComparingLong(input -> sizes[input]))
            .toList();
    return !others.isEmpty() && passes(sizes[first], others.size(), work) <= READS_PER_PROBE
        ? new Sweep(feeds, first, others, sizes, start, work)
        : null;
  }

  @Override
  public boolean advance() {
    for (position = left.nextSetBit(position + 1); position < 0; position = left.nextSetBit(0)) {
      if (++pass >= passes) {
        left.clear();
        return false;
      }
      readPass();
    }
    work.budget().tick();
    current[variable] = values[position];
    return true;
  }

  private void readPass() {
    ofPass.close();
    ofPass = work.budget().part();
    Arrays.fill(best, null);
    Arrays.fill(farEnds, null);
    BestContributions candidates = readFirst();
    int count = candidates.size();
    left = new BitSet(count);
    left.set(0, count);
    for (int input : others) {
      if (!left.isEmpty() && sizes[input] / READS_PER_PROBE <= left.cardinality()) {
        sweep(input, candidates);
      }
    }
  }

  private BestContributions readFirst() {
    BestContributions found = new BestContributions(new int[] {variable}, ofPass);
    values = new long[0];
    for (int list = 0; list < feeds[first].lists.length; list++) {
      for (Cursor matches = feeds[first].use(list).open(start, ofPass); matches.next(); ) {
        work.budget().tick();
        matches.bind(current);
        // The table's own hash must stay evenly spread within a share.
        if (passes > 1 && Math.floorMod(TupleMap.mix(~current[variable]) >> 8, passes) != pass) {
          continue;
        }
        int count = found.size();
        if (found.add(current, matches.contribution())) {
          if (count == values.length) {
            ofPass.charge((long) Long.BYTES * (count + 16));
            values = Arrays.copyOf(values, 2 * count + 16);
          }
          values[count] = current[variable];
        }
      }
    }
    best[first] = found.byPosition();
    return found;
  }

  private void sweep(int input, BestContributions candidates) {
    IdFilter likely =
        new IdFilter(Integer.highestOneBit(Math.min(left.cardinality(), 1 << 26)) * 16, ofPass);
    left.stream().forEach(at -> likely.add(values[at]));
    int count = candidates.size();
    ofPass.charge((long) Double.BYTES * count);
    double[] found = new double[count];
    Arrays.fill(found, Scores.ABSENT);
    BitSet matched = new BitSet(count);
    int far = farEnd(feeds, input, variable, start);
    FarEnds ends = far < 0 ? null : new FarEnds(far, count, ofPass);
    long[] match = start.clone();
    for (int list = 0; list < feeds[input].lists.length; list++) {
      for (Cursor matches = feeds[input].use(list).open(start, ofPass); matches.next(); ) {
        work.budget().tick();
        matches.bind(match);
        int at = likely.mayContain(match[variable]) ? candidates.position(match) : TupleMap.MISSING;
        if (at != TupleMap.MISSING) {
          found[at] = Math.max(found[at], matches.contribution());
          matched.set(at);
          if (ends != null && left.get(at) && !ends.add(at, match, matches.contribution())) {
            return;
          }
        }
      }
    }
    left.and(matched);
    best[input] = found;
    farEnds[input] = ends;
  }

  @Override
  public long[] binding() {
    return current;
  }

  @Override
  public double contribution() {
    return contribution(first);
  }

  /** Returns what an input gives the current match, or a negative if it was not swept. */
  double contribution(int input) {
    double[] found = best[input];
    return found == null ? Scores.ABSENT : found[position];
  }

  /** Returns an input's matches under the current one, or null if they were not kept. */
  @Nullable Walk below(int input, long[] binding) {
    FarEnds ends = farEnds[input];
    return ends == null ? null : ends.walk(position, binding);
  }

  @Override
  public void close() {
    ofPass.close();
  }
}
