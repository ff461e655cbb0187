package org.specqp.store;

/** The scored triples of one predicate: lists that come best first, and single scores. */
public interface Relation {
  /** Returns the start of a list. At least one of the two ends is {@link Terms#ANY}. */
  Block first(long subject, long object);

  /** Returns the part of a list that follows a block that is not its last. */
  Block after(Block block);

  /** Returns one triple's raw score, or {@link Scores#ABSENT}. */
  double score(long subject, long object);

  /** Returns the score statistics of the list that starts with this block. */
  Histogram histogram(Block first);

  /**
   * Returns the distinct objects that lie on an axis, each once and lazily: upward, those at or
   * above a position, ascending; otherwise those below it, descending. It may be infinite.
   */
  ValueCursor values(Axis axis, double from, boolean upward);

  /** Returns the raw score that every triple has, if that is known, or {@link Scores#ABSENT}. */
  default double uniformScore() {
    return Scores.ABSENT;
  }
}
