package org.specqp;

/**
 * How a query was planned and run. Only Spec-QP implements this; later releases may add methods and
 * JSON fields.
 */
public interface Explanation {
  /** Tells whether the answers are proved to be the true best. */
  boolean isExact();

  /** Tells whether the score index served every ranked group; false if there was none. */
  boolean usedIndex();

  /** Returns how many matches were read from lists, in order. */
  long reads();

  /** Returns how many single scores and best scores were looked up. */
  long probes();

  /** Returns how many partial and whole answers were made. */
  long answerObjects();

  /** Returns the whole explanation as a JSON object. */
  String toJson();

  /** Returns the whole explanation as a tree for people to read. */
  @Override
  String toString();
}
