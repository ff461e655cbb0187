package org.specqp.rank.join;

/** Steps through the matches of one input, each once. */
interface Walk {
  /** Moves to the next match, if there is one. */
  boolean advance();

  /** Returns the current match, in an array that the next step overwrites. */
  long[] binding();

  double contribution();

  /** Gives back the memory of a walk that has a budget of its own. */
  void close();
}
