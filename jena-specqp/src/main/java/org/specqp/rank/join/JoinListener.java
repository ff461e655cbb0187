package org.specqp.rank.join;

/** Follows a probing join's progress, and may tell it to do with the matches that it has read. */
interface JoinListener {
  /** Lets the join prove its result. */
  JoinListener NONE = new JoinListener() {};

  /** The join has made a partial or whole answer. */
  default void created() {}

  /**
   * The join has returned an answer.
   *
   * @param foundAt the read that gave the answer's first match
   * @param reads the reads so far
   * @return whether to read no more while any candidate is left
   */
  default boolean returned(int foundAt, int reads) {
    return false;
  }
}
