package org.specqp.rank;

import org.specqp.plan.MatchList;

/** The list of a single pattern: it turns raw scores into contributions. */
abstract class ScoredList implements MatchList {
  private final double weight;
  private final boolean normalize;
  private double highest = Double.NaN;

  ScoredList(double weight, boolean normalize) {
    this.weight = weight;
    this.normalize = normalize;
  }

  /** Returns the highest raw score among all matches as written, or a negative if there is none. */
  abstract double findHighest();

  /** Returns the highest raw score of a match that agrees with the binding, or a negative. */
  abstract double bestRaw(long[] binding);

  final double highest() {
    if (Double.isNaN(highest)) {
      highest = Math.max(0, findHighest());
    }
    return highest;
  }

  @Override
  public final double ceiling() {
    return normalize ? weight : weight * highest();
  }

  @Override
  public final double contribution(double rawScore) {
    if (!normalize) {
      return weight * rawScore;
    }
    // Statistics may cover triples that the pattern refuses, and so scores above its highest.
    return rawScore == 0 ? 0 : weight * Math.min(1, rawScore / highest());
  }

  @Override
  public final double best(long[] binding) {
    double rawScore = bestRaw(binding);
    return rawScore < 0 ? rawScore : contribution(rawScore);
  }
}
