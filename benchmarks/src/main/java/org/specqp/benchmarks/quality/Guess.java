package org.specqp.benchmarks.quality;

import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** An answer to a star. */
public record Guess(String node, double score) {
  private static final int LAST_RANK = 100;

  /** Sums of the same numbers in another order differ by less. */
  private static final double TIE = 1e-12;

  /**
   * Returns 1 over the target's rank among the wrong answers, averaged over the places of a tie. It
   * is 0 past rank 100, or if the target is missing.
   */
  public static double reciprocalRank(Iterator<Guess> bestFirst, Star star, Splits splits) {
    int above = 0;
    int tied = 0;
    boolean found = false;
    double score = Double.POSITIVE_INFINITY;
    while (bestFirst.hasNext()) {
      Guess guess = bestFirst.next();
      if (guess.score < score - TIE) {
        if (found || above + tied >= LAST_RANK) {
          break;
        }
        above += tied;
        tied = 0;
        score = guess.score;
      }
      if (guess.node.equals(star.target())) {
        found = true;
      } else if (!splits.isTrue(star, guess.node)) {
        tied++;
      }
    }
    double sum = 0;
    for (int rank = above + 1; found && rank <= Math.min(LAST_RANK, above + tied + 1); rank++) {
      sum += 1.0 / rank;
    }
    return sum / (tied + 1);
  }

  /** Returns the share of the true top k that some answers have. A tie with the k-th is as good. */
  public static double precision(List<Guess> answers, Iterator<Guess> bestFirst, int k) {
    Set<String> good = new HashSet<>();
    double last = 0;
    while (bestFirst.hasNext()) {
      Guess guess = bestFirst.next();
      if (good.size() < k) {
        last = guess.score;
      } else if (guess.score < last - TIE) {
        break;
      }
      good.add(guess.node);
    }
    long right = answers.stream().filter(guess -> good.contains(guess.node)).count();
    return good.isEmpty() ? 1 : (double) right / Math.min(k, good.size());
  }
}
