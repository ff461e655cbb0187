package org.specqp.rank;

import org.specqp.plan.MatchList;

/** The list of a single pattern: it turns raw scores into contributions. */
abstract class ScoredList implements MatchList {
  private final double weight;
  private final Weighting weighting;
  private double highest = Double.NaN;

  ScoredList(double weight, Weighting weighting) {
    this.weight = weight;
    this.weighting = weighting;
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
    return weighting.normalize() ? weight : weighting.of(weight, highest());
  }

  @Override
  public final double floor() {
    return weighting.of(weight, 0);
  }

  @Override
  public final double contribution(double rawScore) {
    return weighting.of(
        weight, weighting.normalised(rawScore, weighting.normalize() ? highest() : 0));
  }

  @Override
  public final double best(long[] binding) {
    double rawScore = bestRaw(binding);
    return rawScore < 0 ? rawScore : contribution(rawScore);
  }
}
