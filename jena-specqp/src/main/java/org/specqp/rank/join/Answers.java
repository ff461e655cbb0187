package org.specqp.rank.join;

import org.jspecify.annotations.Nullable;

/** A lazy stream of distinct answers, best first. */
public interface Answers {
  /** Returns the next answer, or null from the end on. */
  @Nullable Answer next();
}
