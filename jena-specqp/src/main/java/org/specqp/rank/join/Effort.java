package org.specqp.rank.join;

/** What a probing join has done so far, which tells whether intersecting would pay. */
final class Effort {
  /** Most queries are over within so many steps, before a cost is worth measuring. */
  private static final long FIRST_STEPS = 48;

  private static final long USUAL_ANSWERS = 8;

  /** Reads, look-ups and partial answers. */
  long steps;

  long lookUps;
  long hits;
  long completed;

  /**
   * Returns its cost. Where weights decide the order, the best answers are completed as soon as
   * they are read, so a search that has few of them is known to have most of its work ahead.
   */
  long cost(boolean weightsDecide) {
    long ahead = weightsDecide ? Math.max(1, USUAL_ANSWERS / (completed + 1)) : 1;
    return steps < FIRST_STEPS ? 0 : Costs.STEP * steps * ahead;
  }

  /** Returns the share of its look-ups that found a match. */
  double hitRate() {
    return (double) hits / (double) (lookUps + 1);
  }
}
