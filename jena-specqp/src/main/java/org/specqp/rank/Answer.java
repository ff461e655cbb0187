package org.specqp.rank;

import org.specqp.plan.Dropped;
import org.specqp.store.Terms;

/** A binding of ids, with its score. */
public final class Answer {
  private final long[] binding;
  private final double score;

  private final double count;
  final Dropped dropped;

  Answer(long[] binding, double score) {
    this(binding, score, Dropped.NEVER);
  }

  Answer(long[] binding, double score, Dropped dropped) {
    this(binding, 1, score, dropped);
  }

  /** Stands for all the answers that agree with a partial binding. */
  Answer(long[] binding, Bundle all) {
    this(binding, all.count(), all.sum(), Dropped.NEVER);
  }

  private Answer(long[] binding, double count, double score, Dropped dropped) {
    this.count = count;
    this.dropped = dropped;
    this.binding = binding;
    this.score = score;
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

  /** Combines two answers that agree wherever both are bound. */
  Answer plus(Answer other, Dropped ofBoth) {
    long[] both = binding.clone();
    for (int i = 0; i < both.length; i++) {
      both[i] = both[i] == Terms.ANY ? other.binding[i] : both[i];
    }
    return new Answer(both, score + other.score, ofBoth);
  }

  long bytes() {
    return 56 + 8L * binding.length;
  }
}
