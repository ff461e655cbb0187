package org.specqp.rank.list;

import org.apache.jena.graph.Triple;
import org.specqp.rank.plan.MatchList;
import org.specqp.store.Scores;
import org.specqp.store.Store;

/** The list of a single pattern: it turns raw scores into contributions. */
abstract class ScoredList implements MatchList {
  private final double weight;
  private final Weighting weighting;

  /** The raw score of every match, if it is known without reading them; otherwise a negative. */
  private final double uniformScore;

  private double highest = Double.NaN;

  ScoredList(ListCompiler compiler, Triple pattern, double weight) {
    this.weight = weight;
    this.weighting = compiler.weighting();
    Store store = compiler.store();
    // Asking is free only for the few bookkeeping predicates, whose lists are costly to read.
    this.uniformScore =
        compiler.weighting().bookkeeping().test(pattern.getPredicate())
            ? store.relation(store.terms().id(pattern.getPredicate())).uniformScore()
            : Scores.ABSENT;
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
    if (uniformScore >= 0) {
      return floor();
    }
    return weighting.normalize() ? weight : weighting.of(weight, highest());
  }

  @Override
  public final double floor() {
    double score = uniformScore;
    return score < 0 ? weighting.of(weight, 0) : contribution(score);
  }

  @Override
  public final double contribution(double rawScore) {
    if (weighting.share() == 0) {
      return weight;
    }
    boolean needsDivisor = weighting.normalize() && rawScore != uniformScore;
    return weighting.of(
        weight, weighting.normalised(rawScore, needsDivisor ? highest() : rawScore));
  }

  @Override
  public final double best(long[] binding) {
    double rawScore = bestRaw(binding);
    return rawScore < 0 ? rawScore : contribution(rawScore);
  }
}
