package org.specqp.tools.mine.statistics;

/** A set of small numbers that is emptied in constant time. */
final class Marks {
  private final int[] rounds;
  private int round = 1;

  Marks(int bound) {
    rounds = new int[bound];
  }

  void clear() {
    round++;
  }

  /** Tells whether the number is new. */
  boolean add(int number) {
    boolean fresh = rounds[number] != round;
    rounds[number] = round;
    return fresh;
  }

  boolean has(int number) {
    return rounds[number] == round;
  }
}
