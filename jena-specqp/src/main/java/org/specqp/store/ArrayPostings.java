package org.specqp.store;

import java.util.Arrays;
import org.specqp.store.words.Hits;
import org.specqp.util.Budget;
import org.specqp.util.SortedIds;

/** Postings in the heap. */
public final class ArrayPostings implements Postings {
  private final long[] ids;
  private final double[] scores;
  private final int size;

  /** Takes the start of two arrays, with distinct ascending ids. */
  public ArrayPostings(long[] ids, double[] scores, int size) {
    this.ids = ids;
    this.scores = scores;
    this.size = size;
  }

  @Override
  public long size() {
    return size;
  }

  /** Returns the array itself, which may be longer than the postings. */
  public long[] ids() {
    return ids;
  }

  public double[] scores() {
    return scores;
  }

  @Override
  public long bytes() {
    return 64 + 16L * ids.length;
  }

  @Override
  public int read(long from, long[] targetIds, double[] targetScores) {
    int start = SortedIds.seek(ids, 0, size, from);
    int count = Math.min(targetIds.length, size - start);
    System.arraycopy(ids, start, targetIds, 0, count);
    System.arraycopy(scores, start, targetScores, 0, count);
    return count;
  }

  /** Each side leaps to where the other is, so it takes time by the shorter. */
  @Override
  public void intersect(long[] others, int count, Hits hits) {
    int own = 0;
    int other = 0;
    while (own < size && other < count) {
      if (ids[own] < others[other]) {
        own = SortedIds.seek(ids, own + 1, size, others[other]);
      } else if (ids[own] > others[other]) {
        other = SortedIds.seek(others, other + 1, count, ids[own]);
      } else {
        hits.accept(other++, scores[own++]);
      }
    }
  }

  /** Collects values in any order, and keeps the best score of each. */
  public static final class Builder {
    private static final long BYTES_PER_VALUE = 40;

    private final Budget budget;
    private long[] ids = new long[16];
    private double[] scores = new double[16];
    private int size;

    public Builder(Budget budget) {
      this.budget = budget;
    }

    public void add(long id, double score) {
      if (size == ids.length) {
        budget.chargeArray(BYTES_PER_VALUE / Long.BYTES * size);
        ids = Arrays.copyOf(ids, 2 * size);
        scores = Arrays.copyOf(scores, 2 * size);
      }
      ids[size] = id;
      scores[size++] = score;
    }

    public Builder addAll(ArrayPostings more) {
      for (int at = 0; at < more.size; at++) {
        add(more.ids[at], more.scores[at]);
      }
      return this;
    }

    public Builder clear() {
      size = 0;
      return this;
    }

    /** Returns how many were added, with repeats. */
    public int size() {
      return size;
    }

    public ArrayPostings build() {
      long[] sortedIds = new long[size];
      double[] best = new double[size];
      int count = 0;
      for (int next : SortedIds.order(ids, size)) {
        if (count == 0 || sortedIds[count - 1] != ids[next]) {
          sortedIds[count++] = ids[next];
        }
        best[count - 1] = Math.max(best[count - 1], scores[next]);
      }
      budget.release(BYTES_PER_VALUE * (ids.length - 16));
      budget.charge(16L * size);
      return new ArrayPostings(sortedIds, best, count);
    }
  }
}
