package org.specqp.rank.join;

import java.util.List;
import org.specqp.rank.plan.Dropped;
import org.specqp.store.Terms;

/** A binding of ids, with its score. */
public final class Answer {
  private final long[] binding;
  private final double score;

  private final double count;
  final Dropped dropped;

  /** What each input of its join contributes, in their order. */
  final double[] parts;

  public Answer(long[] binding, double score) {
    this(binding, new double[] {score}, Dropped.NEVER);
  }

  public Answer(long[] binding, double[] parts, Dropped dropped) {
    this(binding, 1, parts, dropped);
  }

  /** Stands for all the answers that agree with a partial binding. */
  public Answer(long[] binding, AnswerTotals all) {
    this(binding, all.count(), new double[] {all.sum()}, Dropped.NEVER);
  }

  private Answer(long[] binding, double count, double[] parts, Dropped dropped) {
    this.count = count;
    this.dropped = dropped;
    this.binding = binding;
    this.parts = parts;
    this.score = sum(parts);
  }

  /** Returns the ids by variable, in an array that callers must not change. */
  public long[] binding() {
    return binding;
  }

  /** Returns how many answers it stands for: one, unless only totals were asked for. */
  public double count() {
    return count;
  }

  /** Returns the score, or the sum of the scores of all that it stands for. */
  public double score() {
    return score;
  }

  /** Returns it with a part for each input of a larger join, and 0 for the others. */
  Answer among(int inputs, List<Integer> positions) {
    double[] all = new double[inputs];
    for (int part = 0; part < parts.length; part++) {
      all[positions.get(part)] = parts[part];
    }
    return new Answer(binding, all, dropped);
  }

  /**
   * Combines the answers of different inputs of one join, which agree wherever both are bound. The
   * score is summed anew, so that it does not depend on how the inputs were combined.
   */
  Answer plus(Answer other, Dropped ofBoth) {
    long[] both = binding.clone();
    for (int i = 0; i < both.length; i++) {
      both[i] = both[i] == Terms.ANY ? other.binding[i] : both[i];
    }
    double[] all = parts.clone();
    for (int i = 0; i < all.length; i++) {
      all[i] += other.parts[i];
    }
    return new Answer(both, all, ofBoth);
  }

  /**
   * Scores and bounds are always added in this one order. Rounding is monotonic, so a bound is
   * never below a score that it covers, and ties are exact.
   */
  public static double sum(double[] parts) {
    double sum = 0;
    for (double part : parts) {
      sum += part;
    }
    return sum;
  }

  long bytes() {
    return 72 + 8L * (binding.length + parts.length);
  }
}
