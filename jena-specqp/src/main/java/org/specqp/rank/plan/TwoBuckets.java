package org.specqp.rank.plan;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.specqp.store.Histogram;

/**
 * The paper's model of a score distribution (section 3.1): uniform below and above the score down
 * to which the matches hold 80% of the score mass. As published, the share of the mass serves as
 * the upper bucket's probability.
 *
 * @param count the paper's m
 * @param boundary its σ_r
 * @param upperShare its S_r / S_m
 * @param top the highest possible score, which is a relaxation's weight
 */
record TwoBuckets(double count, double boundary, double upperShare, double top) {
  private static final double UPPER_MASS = 0.8;
  private static final int MOST_RANKS = 48;
  private static final int SOLVER_STEPS = 200;

  /** Summarises a list's statistics, with raw scores turned into contributions. */
  static TwoBuckets of(Histogram histogram, DoubleUnaryOperator contribution, double top) {
    double[] scores = new double[histogram.buckets()];
    double[] counts = new double[scores.length];
    for (int i = 0; i < scores.length; i++) {
      // Statistics may cover triples that the pattern refuses, and so scores above its highest.
      scores[i] = Math.min(top, contribution.applyAsDouble(histogram.score(i)));
      counts[i] = (double) histogram.count(i);
    }
    return summarise(scores, counts, (double) histogram.count(), top);
  }

  private static TwoBuckets summarise(double[] scores, double[] counts, double count, double top) {
    double mass = 0;
    for (int i = 0; i < scores.length; i++) {
      mass += scores[i] * counts[i];
    }
    double above = 0;
    for (int i = 0; i < scores.length && mass > 0; i++) {
      if (above + scores[i] * counts[i] >= UPPER_MASS * mass) {
        double ranks = Math.min(counts[i], Math.ceil((UPPER_MASS * mass - above) / scores[i]));
        return new TwoBuckets(count, scores[i], (above + ranks * scores[i]) / mass, top);
      }
      above += scores[i] * counts[i];
    }
    return new TwoBuckets(count, 0, 1, 0);
  }

  /** Returns the score below which this share of the distribution lies. */
  double quantile(double probability) {
    double lowerShare = 1 - upperShare;
    return probability < lowerShare
        ? boundary * probability / lowerShare
        : boundary + (top - boundary) * (probability - lowerShare) / upperShare;
  }

  /** Returns the expected score at a rank, 1 being the best, or 0 if there are fewer matches. */
  double expectedAt(long rank) {
    return count < (double) rank ? 0 : quantile((count - (double) rank + 1) / (count + 1));
  }

  /** Returns the distribution function of the sum of a score from here and one from there. */
  double convolvedCdf(TwoBuckets other, double sum) {
    double probability = 0;
    for (int mine = 0; mine < 2; mine++) {
      for (int theirs = 0; theirs < 2; theirs++) {
        double shifted = sum - low(mine) - other.low(theirs);
        probability +=
            share(mine)
                * other.share(theirs)
                * uniformSum(width(mine), other.width(theirs), shifted);
      }
    }
    return probability;
  }

  private double low(int bucket) {
    return bucket == 0 ? 0 : boundary;
  }

  private double width(int bucket) {
    return bucket == 0 ? boundary : top - boundary;
  }

  private double share(int bucket) {
    return bucket == 0 ? 1 - upperShare : upperShare;
  }

  /** The distribution function of U(0, first) + U(0, second), whose density is a trapezium. */
  private static double uniformSum(double first, double second, double sum) {
    double narrow = Math.min(first, second);
    double wide = Math.max(first, second);
    if (sum >= narrow + wide) {
      return 1;
    }
    if (sum <= 0) {
      return 0;
    }
    if (sum < narrow) {
      return sum / narrow * sum / wide / 2;
    }
    double rest = narrow + wide - sum;
    return sum <= wide ? (sum - narrow / 2) / wide : 1 - rest / narrow * rest / wide / 2;
  }

  /** Models a join: the convolution's expected scores by rank, summarised in two buckets again. */
  TwoBuckets join(TwoBuckets other, double answers) {
    double highest = top + other.top;
    int ranks = (int) Math.min(MOST_RANKS, Math.round(answers));
    double[] scores = new double[ranks];
    double[] counts = new double[ranks];
    BrentSolver solver = new BrentSolver(Math.max(highest * 1e-9, Double.MIN_NORMAL));
    for (int i = 0; i < ranks; i++) {
      // With many answers, each point stands for an equal stretch of ranks.
      counts[i] = answers / ranks;
      double middleRank = (i + 0.5) * counts[i] + 0.5;
      double probability = (answers - middleRank + 1) / (answers + 1);
      scores[i] =
          convolvedCdf(other, 0) >= probability
              ? 0
              : solver.solve(
                  SOLVER_STEPS, sum -> convolvedCdf(other, sum) - probability, 0, highest * 1.001);
      scores[i] = Math.min(scores[i], highest);
    }
    return summarise(scores, counts, answers, highest);
  }
}
