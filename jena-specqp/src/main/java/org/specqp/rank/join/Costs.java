package org.specqp.rank.join;

import org.specqp.rank.plan.MatchList;

/**
 * What the joins' steps cost, in matches passed while intersecting stored lists, which take about 2
 * ns each. Every choice between reading by score, looking up and intersecting is made from these
 * and from the lengths of lists, never from a clock or a cache, so a query takes the same steps
 * each time. {@code benchmarks/run recommended} shows what they trade.
 */
final class Costs {
  /** One counted read, look-up or partial answer of the probing join. */
  static final long STEP = 48;

  /** Finding a list, and starting to intersect it. */
  static final long OPEN = 200;

  /** Reading a match by score, and sorting it by id. */
  static final long SORT = 32;

  /** Finding one id in a long list. */
  static final long SEARCH = 32;

  /** How many times dearer both are among all the subjects, or objects, of a predicate. */
  static final long ENDS = 4;

  /** Copying a match into a batch, and carrying it through the intersections. */
  static final long SEED = 4;

  /** Scoring a value that two lists share, and moving it to another batch. */
  static final long HIT = 20;

  private Costs() {}

  /** Returns the cost of one look-up in a list that is not stored by id. */
  static long lookUp(MatchList list) {
    return STEP * list.stepsPerLookUp();
  }
}
