package org.specqp.rank;

import java.util.PriorityQueue;
import org.specqp.plan.Limit;

/** The k-th best score found so far. Whatever is strictly below it need not be kept. */
final class Floor {
  /** Beyond this, the scores themselves would take more memory than they save. */
  private static final long LARGEST_K = 100_000;

  private final PriorityQueue<Double> best = new PriorityQueue<>();
  private final long k;
  private double value;

  Floor(Limit limit) {
    this.k = limit.k() <= LARGEST_K ? limit.k() : 0;
  }

  double value() {
    return value;
  }

  /** Takes the score of an answer that was not offered before. */
  void offer(double score) {
    if (k > 0 && (best.size() < k || score > value)) {
      best.add(score);
      if (best.size() > k) {
        best.remove();
      }
      if (best.size() == k) {
        value = best.element();
      }
    }
  }
}
