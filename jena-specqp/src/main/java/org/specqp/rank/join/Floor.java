package org.specqp.rank.join;

import java.util.Arrays;
import org.specqp.rank.plan.JoinRequest;

/**
 * The k-th best score found so far, or the lowest that is wanted. Whatever is strictly below it
 * need not be kept.
 */
final class Floor {
  /** Beyond this, the scores themselves would take more memory than they save. */
  private static final long LARGEST_K = 100_000;

  private final long k;

  /** The best scores, as a min-heap once there are k. */
  private double[] best = new double[16];

  private int size;
  private double value;

  Floor(JoinRequest request) {
    // Answers that share their keys count once.
    this.k =
        request.limit().k() <= LARGEST_K && request.bestPer() == null ? request.limit().k() : 0;
    this.value = request.floor();
  }

  double value() {
    return value;
  }

  /** Tells whether answers can raise it. */
  boolean counts() {
    return k > 0;
  }

  void raiseTo(double known) {
    value = Math.max(value, known);
  }

  /** Takes the score of an answer that was not offered before. */
  void offer(double score) {
    if (size < k) {
      if (size == best.length) {
        best = Arrays.copyOf(best, 2 * size);
      }
      best[size++] = score;
      if (size == k) {
        Arrays.sort(best, 0, size);
        value = Math.max(value, best[0]);
      }
    } else if (k > 0 && score > best[0]) {
      replaceLowest(score);
      value = Math.max(value, best[0]);
    }
  }

  private void replaceLowest(double score) {
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && best[child + 1] < best[child] ? 1 : 0;
      if (best[child] >= score) {
        break;
      }
      best[at] = best[child];
      at = child;
    }
    best[at] = score;
  }
}
