package org.specqp.rank.join;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Layers.Layer;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Scores;
import org.specqp.util.Budget;

/**
 * The values that some inputs of a star all give its variable, in no particular order. It takes a
 * part of one input at a time through the layers of the others, so it holds no more than that part.
 */
final class Intersection implements Walk {
  private static final int LARGEST_PART = 1 << 12;

  /** With these a part takes a quarter of maxMemory at most, even while it is sorted. */
  private static final long BYTES_PER_VALUE = 512;

  private final Star star;
  private final int part;
  private final int first;
  private final int[] others;
  private final long[] current;
  private final Budget budget;
  private final double[][] best;
  private @Nullable Layer seed;
  private long from = Long.MIN_VALUE;
  private long[] ids = {};
  private int count;
  private int position;

  Intersection(Star star, int first, int[] others, long[] start, Budget budget) {
    this.star = star;
    this.part = (int) Math.max(16, Math.min(LARGEST_PART, budget.limit() / BYTES_PER_VALUE));
    this.first = first;
    this.others = others;
    this.current = start.clone();
    this.budget = budget;
    this.best = new double[star.size()][0];
    this.seed = star.layers(first).first(0);
  }

  @Override
  public boolean advance() {
    for (position++; position >= count; position = 0) {
      if (seed == null) {
        return false;
      }
      readPart(seed);
    }
    budget.tick();
    current[star.variable] = ids[position];
    return true;
  }

  /** Takes a part of a long layer, or several short ones. */
  private void readPart(Layer layer) {
    ArrayPostings values = layer.read(from, part);
    boolean isWhole = from == Long.MIN_VALUE && values.size() < part;
    seed = values.size() == part ? layer : layer.next();
    from = values.size() == part ? values.ids()[part - 1] + 1 : Long.MIN_VALUE;
    if (isWhole && seed != null) {
      try (Budget sorting = budget.part()) {
        ArrayPostings.Builder all = new ArrayPostings.Builder(sorting).addAll(values);
        for (;
            seed != null && all.size() + seed.slice().postings().size() < part;
            seed = seed.next()) {
          all.addAll(seed.read(Long.MIN_VALUE, part));
        }
        values = all.build();
      }
    }
    ids = values.ids();
    count = (int) values.size();
    Arrays.fill(best, new double[0]);
    best[first] = values.scores();
    // A value belongs to the first layer that has it, and the later ones may give it more.
    BitSet earlier = new BitSet();
    for (Layer other = star.layers(first).first(0);
        other != null && !other.equals(layer);
        other = other.next()) {
      other.intersect(ids, count, (at, contribution) -> earlier.set(at));
    }
    improve(best[first], layer.equals(seed) ? layer.next() : seed);
    earlier.stream().forEach(at -> best[first][at] = Scores.ABSENT);
    keepMatched(first);
    for (int input : others) {
      if (count > 0) {
        best[input] = new double[count];
        Arrays.fill(best[input], Scores.ABSENT);
        improve(best[input], star.layers(input).first(0));
        keepMatched(input);
      }
    }
  }

  private void improve(double[] known, @Nullable Layer start) {
    for (Layer layer = start; layer != null && count > 0; ) {
      layer = layer.intersect(ids, count, (at, found) -> known[at] = Math.max(known[at], found));
    }
  }

  private void keepMatched(int input) {
    int kept = 0;
    for (int at = 0; at < count; at++) {
      if (best[input][at] >= 0) {
        for (double[] known : best) {
          if (known.length > 0) {
            known[kept] = known[at];
          }
        }
        ids[kept++] = ids[at];
      }
    }
    count = kept;
  }

  @Override
  public long[] binding() {
    return current;
  }

  @Override
  public double contribution() {
    return contribution(first);
  }

  /** Returns the best that an input gives the current value, or a negative if it is no member. */
  double contribution(int input) {
    return best[input].length == 0 ? Scores.ABSENT : best[input][position];
  }

  @Override
  public void close() {}
}
