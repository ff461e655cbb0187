package org.specqp.store;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How many matches of a list have which score, highest score first. Immutable. */
public final class Histogram {
  private final double[] scores;
  private final long[] ranks;

  private Histogram(double[] scores, long[] ranks) {
    this.scores = scores;
    this.ranks = ranks;
  }

  /** Counts scores that are in descending order. */
  public static Histogram ofSorted(double... sorted) {
    double[] scores = new double[sorted.length];
    long[] ranks = new long[sorted.length];
    int size = 0;
    for (int i = 0; i < sorted.length; i++) {
      if (size == 0 || scores[size - 1] != sorted[i]) {
        scores[size++] = sorted[i];
      }
      ranks[size - 1] = i + 1L;
    }
    return new Histogram(Arrays.copyOf(scores, size), Arrays.copyOf(ranks, size));
  }

  /** Takes the number of matches for each score. */
  public static Histogram of(Map<Double, Long> counts) {
    NavigableMap<Double, Long> sorted = new TreeMap<>(Collections.reverseOrder());
    sorted.putAll(counts);
    double[] scores = sorted.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    long[] ranks = sorted.values().stream().mapToLong(Long::longValue).toArray();
    for (int i = 1; i < ranks.length; i++) {
      ranks[i] += ranks[i - 1];
    }
    return new Histogram(scores, ranks);
  }

  public static Histogram sum(Collection<Histogram> parts) {
    Map<Double, Long> counts = new TreeMap<>();
    for (Histogram part : parts) {
      for (int i = 0; i < part.buckets(); i++) {
        counts.merge(part.score(i), part.count(i), Long::sum);
      }
    }
    return of(counts);
  }

  public int buckets() {
    return scores.length;
  }

  public double score(int bucket) {
    return scores[bucket];
  }

  public long count(int bucket) {
    return ranks[bucket] - (bucket == 0 ? 0 : ranks[bucket - 1]);
  }

  /** Returns the length of the list. */
  public long count() {
    return ranks.length == 0 ? 0 : ranks[ranks.length - 1];
  }
}
