package org.specqp.rank.join;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Layers.Layer;
import org.specqp.rank.plan.Dropped;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Postings;
import org.specqp.store.Scores;
import org.specqp.util.SortedIds;

/**
 * Values of a star's variable that have been through the same layers of each input, and so share a
 * bound. Intersecting with a layer splits off those for which that input is settled.
 */
final class Batch {
  private long[] ids;
  private int count;

  /** The values that were split off, which stay in the arrays until they are most of them. */
  private BitSet gone = new BitSet(0);

  private int left;

  /** By input and value, the best contribution so far or a negative; null if no value has one. */
  private final double[] @Nullable [] best;

  /** By input, the highest of those, or what an input outside the star may give. */
  private final double[] highest;

  /** By input, the layer to go on with, or null if it is settled for every value. */
  final @Nullable Layer[] next;

  Dropped dropped;

  /** Takes values that one input has, and for the others the layers that may hold them. */
  Batch(
      int input, ArrayPostings values, double[] outside, @Nullable Layer[] next, Dropped dropped) {
    this(values.ids(), (int) values.size(), outside.clone(), next.clone(), dropped);
    double[] contributions = values.scores();
    double lowest = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int at = 0; at < count; at++) {
      lowest = contributions[at] < lowest ? contributions[at] : lowest;
      most = contributions[at] > most ? contributions[at] : most;
    }
    best[input] = contributions;
    highest[input] = most;
    this.next[input] = lowest >= Layers.bound(next[input]) ? null : next[input];
  }

  private Batch(long[] ids, int count, double[] highest, @Nullable Layer[] next, Dropped dropped) {
    this.ids = ids;
    this.count = count;
    this.left = count;
    this.best = new double[next.length][];
    this.highest = highest;
    this.next = next;
    this.dropped = dropped;
  }

  int size() {
    return left;
  }

  /** Returns an id that no value is below. */
  long lowestId() {
    return ids[gone.nextClearBit(0)];
  }

  long bytes() {
    long arrays = 1;
    for (double[] contributions : best) {
      arrays += contributions == null ? 0 : 1;
    }
    return 200 + Long.BYTES * arrays * ids.length;
  }

  double bound() {
    double sum = 0;
    for (int input = 0; input < next.length; input++) {
      sum += part(input);
    }
    return sum;
  }

  double part(int input) {
    return Math.max(highest[input], Layers.bound(next[input]));
  }

  /** Returns one value's bound, which is its score once every input is settled. */
  private double bound(int at) {
    double sum = 0;
    for (int input = 0; input < next.length; input++) {
      sum += part(input, at);
    }
    return sum;
  }

  private double part(int input, int at) {
    double[] known = best[input];
    double found = known == null ? highest[input] : known[at];
    double possible = Layers.bound(next[input]);
    return found > possible ? found : possible;
  }

  /** Takes a value whose inputs are all settled. */
  @FunctionalInterface
  interface Settled {
    void accept(long id, double[] parts, double score);
  }

  /** Reports the values that reach a floor, which may rise meanwhile. */
  void forEach(Floor floor, Settled action) {
    for (int at = gone.nextClearBit(0); at < count; at = gone.nextClearBit(at + 1)) {
      double score = bound(at);
      if (score >= floor.value()) {
        double[] parts = new double[next.length];
        for (int input = 0; input < parts.length; input++) {
          parts[input] = part(input, at);
        }
        action.accept(ids[at], parts, score);
      }
    }
  }

  /**
   * Intersects the values with an input's next layer, and returns those that no later layer can
   * improve on and that reach a floor, if any. If that was the last layer, the rest lack the input.
   */
  @Nullable Batch intersect(int input, double floor) {
    if (left < count / 2) {
      compact();
    }
    Hits hits = new Hits();
    Layer after = Objects.requireNonNull(next[input]).intersect(ids, count, hits);
    next[input] = after;
    double settling = Math.max(0, Layers.bound(after));
    if (best[input] != null || hits.lowest < settling) {
      hits = record(input, hits, settling);
    }
    return hits.size == 0 ? null : split(input, hits, floor);
  }

  /** Keeps the hits, and returns all values that have reached a contribution. */
  private Hits record(int input, Hits hits, double settling) {
    double[] known = best[input];
    if (known == null) {
      known = new double[count];
      Arrays.fill(known, Scores.ABSENT);
      best[input] = known;
    }
    for (int hit = 0; hit < hits.size; hit++) {
      int at = (int) hits.positions[hit];
      known[at] = Math.max(known[at], hits.contributions[hit]);
      highest[input] = Math.max(highest[input], known[at]);
    }
    Hits settled = new Hits();
    // Splitting off a few at a time would multiply the batches, so it waits for a gap.
    boolean gap = next[input] == null || Objects.requireNonNull(next[input]).isAfterGap();
    if (gap && highest[input] >= settling) {
      double rest = 0;
      for (int at = 0; at < count; at++) {
        if (known[at] >= settling) {
          settled.accept(at, known[at]);
        } else if (known[at] > rest) {
          rest = known[at];
        }
      }
      highest[input] = rest;
    }
    if (next[input] == null) {
      best[input] = null;
    }
    return settled;
  }

  private @Nullable Batch split(int input, Hits hits, double floor) {
    int[] order = SortedIds.order(hits.positions, hits.size);
    int[] positions = new int[hits.size];
    double[] contributions = new double[hits.size];
    for (int hit = 0; hit < hits.size; hit++) {
      positions[hit] = (int) hits.positions[order[hit]];
      contributions[hit] = hits.contributions[order[hit]];
      gone.set(positions[hit]);
    }
    left -= hits.size;
    Batch child = new Batch(ids, count, highest.clone(), next.clone(), dropped);
    System.arraycopy(best, 0, child.best, 0, best.length);
    child.best[input] = null;
    child.keep(positions, hits.size);
    child.best[input] = contributions;
    child.next[input] = null;
    return child.prune(floor) ? child : null;
  }

  /** Leaves out the values below a floor, tightens the bound, and tells whether any are left. */
  private boolean prune(double floor) {
    int[] kept = new int[count];
    int size = 0;
    for (int at = 0; at < count; at++) {
      kept[size] = at;
      size += floor == 0 || bound(at) >= floor ? 1 : 0;
    }
    if (size < count) {
      keep(kept, size);
    }
    for (int input = 0; input < next.length; input++) {
      double[] known = best[input];
      if (known != null) {
        highest[input] = 0;
        for (int at = 0; at < count; at++) {
          highest[input] = known[at] > highest[input] ? known[at] : highest[input];
        }
      }
    }
    return size > 0;
  }

  private void compact() {
    int[] kept = new int[left];
    for (int at = gone.nextClearBit(0), size = 0; at < count; at = gone.nextClearBit(at + 1)) {
      kept[size++] = at;
    }
    keep(kept, left);
  }

  /** Makes new arrays of the values at some ascending positions. */
  private void keep(int[] positions, int size) {
    long[] keptIds = new long[size];
    for (int at = 0; at < size; at++) {
      keptIds[at] = ids[positions[at]];
    }
    for (int input = 0; input < best.length; input++) {
      double[] known = best[input];
      if (known != null) {
        double[] kept = new double[size];
        for (int at = 0; at < size; at++) {
          kept[at] = known[positions[at]];
        }
        best[input] = kept;
      }
    }
    ids = keptIds;
    count = size;
    left = size;
    gone = new BitSet(0);
  }

  /** What a layer gave the values that are still here. */
  private final class Hits implements Postings.Hits {
    long[] positions = {};
    double[] contributions = {};
    int size;
    double lowest = Double.POSITIVE_INFINITY;

    @Override
    public void accept(int position, double contribution) {
      if (!gone.get(position)) {
        if (size == positions.length) {
          positions = Arrays.copyOf(positions, 2 * size + 8);
          contributions = Arrays.copyOf(contributions, positions.length);
        }
        positions[size] = position;
        contributions[size++] = contribution;
        lowest = Math.min(lowest, contribution);
      }
    }
  }
}
