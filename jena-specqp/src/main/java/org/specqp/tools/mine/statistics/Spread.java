package org.specqp.tools.mine.statistics;

/** Visits a range in an order of which every beginning is an even sample, the same in each run. */
final class Spread {
  private static final double GOLDEN_SECTION = 0.618_033_988_75;

  private final int size;
  private final long stride;

  Spread(int size) {
    this.size = size;
    int step = Math.max(1, (int) (size * GOLDEN_SECTION));
    while (size > 0 && greatestCommonDivisor(step, size) != 1) {
      step++;
    }
    this.stride = step;
  }

  private static int greatestCommonDivisor(int a, int b) {
    return b == 0 ? a : greatestCommonDivisor(b, a % b);
  }

  /** Returns the offset to visit at a turn. The turns below the size visit each offset once. */
  int at(int turn) {
    return (int) (turn * stride % size);
  }
}
