package org.specqp.store;

import org.jspecify.annotations.Nullable;

/** The scored triples of one predicate: lists that come best first, and single scores. */
public interface Relation {
  /** Returns the start of a list. At least one of the two ends is {@link Terms#ANY}. */
  Block first(long subject, long object);

  /** Returns the part of a list that follows a block that is not its last. */
  Block after(Block block);

  /**
   * Returns the subjects or the objects of a list in the order of ids, or null if the store does
   * not keep them so. That end must be {@link Terms#ANY}, and the other may be.
   */
  default @Nullable Postings postings(long subject, long object, boolean ofSubjects) {
    return null;
  }

  /** Returns about the length of a list, and 0 only if it is empty. */
  default long size(long subject, long object) {
    return first(subject, object).total();
  }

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
