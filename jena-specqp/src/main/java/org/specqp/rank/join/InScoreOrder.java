package org.specqp.rank.join;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Scores;

/**
 * Puts answers in the order of their scores, where a join has ordered them by sums that it made in
 * another order. Those can differ in their last bits, so each answer waits for the ones that are as
 * good as equal to it; but not for more than a few hundred, or a long tie would not be lazy.
 */
final class InScoreOrder implements Answers {
  private static final int MOST_WAITING = 256;

  private final Answers source;
  private final PriorityQueue<Waiting> waiting =
      new PriorityQueue<>(
          Comparator.comparingDouble((Waiting each) -> -each.answer.score())
              .thenComparingLong(Waiting::arrival));
  private double bound = Double.POSITIVE_INFINITY;
  private long arrived;

  private record Waiting(Answer answer, long arrival) {}

  private InScoreOrder(Answers source) {
    this.source = source;
  }

  /** Two numbers have only one sum. */
  static Answers of(Answers source, int inputs) {
    return inputs <= 2 ? source : new InScoreOrder(source);
  }

  @Override
  public @Nullable Answer next() {
    while (bound >= 0
        && waiting.size() < MOST_WAITING
        && (waiting.isEmpty() || waiting.element().answer.score() < bound)) {
      Answer next = source.next();
      bound =
          next == null
              ? Scores.ABSENT
              : next.score() + 2 * next.parts.length * Math.ulp(next.score());
      if (next != null) {
        waiting.add(new Waiting(next, arrived++));
      }
    }
    return waiting.isEmpty() ? null : waiting.remove().answer;
  }
}
