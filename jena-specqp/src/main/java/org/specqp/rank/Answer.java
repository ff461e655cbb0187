package org.specqp.rank;

import org.specqp.store.Terms;

/** A binding of ids, with its score. */
public final class Answer {
  private final long[] binding;
  private final double score;

  Answer(long[] binding, double score) {
    this.binding = binding;
    this.score = score;
  }

  /** Returns the ids by variable, in an array that callers must not change. */
  public long[] binding() {
    return binding;
  }

  public double score() {
    return score;
  }

  /** Combines two answers that agree wherever both are bound. */
  Answer plus(Answer other) {
    long[] both = binding.clone();
    for (int i = 0; i < both.length; i++) {
      both[i] = both[i] == Terms.ANY ? other.binding[i] : both[i];
    }
    return new Answer(both, score + other.score);
  }

  long bytes() {
    return 56 + 8L * binding.length;
  }
}
