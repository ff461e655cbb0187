package org.specqp.rank.plan;

import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.specqp.store.Histogram;

/** Score distributions as arrays, in which element i is the probability of i times the step. */
record ScoreGrid(double step) {
  int cells(double ceiling) {
    return (int) Math.round(ceiling / step) + 1;
  }

  /** Returns the distribution of a list's contributions. Every match counts alike. */
  double[] of(MatchList list, int cells) {
    Histogram histogram = list.histogram();
    double[] distribution = new double[cells];
    for (int bucket = 0; bucket < histogram.buckets(); bucket++) {
      int cell = (int) Math.round(list.contribution(histogram.score(bucket)) / step);
      distribution[Math.min(cell, cells - 1)] +=
          (double) histogram.count(bucket) / (double) histogram.count();
    }
    return distribution;
  }

  /** Returns the distribution of a sum of independent scores. */
  static double[] sum(List<double[]> parts) {
    double[] sum = {1};
    for (double[] part : parts) {
      sum = MathArrays.convolve(sum, part);
    }
    return sum;
  }

  /** Returns, for each cell and one past the last, the probability of that cell or a higher one. */
  static double[] atLeast(double[] distribution) {
    double[] tail = new double[distribution.length + 1];
    for (int cell = distribution.length - 1; cell >= 0; cell--) {
      tail[cell] = tail[cell + 1] + distribution[cell];
    }
    return tail;
  }

  /** Returns the cell in which the k-th best of this many draws is expected; 0 if there is none. */
  static int kthCell(double[] atLeast, double draws, long k) {
    int cell = atLeast.length - 1;
    while (cell > 0 && atLeast[cell] * (draws + 1) < (double) k) {
      cell--;
    }
    return cell;
  }
}
