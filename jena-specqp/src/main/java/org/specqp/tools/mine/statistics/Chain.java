package org.specqp.tools.mine.statistics;

/**
 * Up to three relations in a row. One step alone is another predicate, or an inverse.
 *
 * @param second {@link Links#NONE} if there is only one step
 * @param third {@link Links#NONE} if there are fewer than three
 */
public record Chain(int first, int second, int third) {
  public int length() {
    return second == Links.NONE ? 1 : third == Links.NONE ? 2 : 3;
  }

  public int step(int index) {
    return index == 0 ? first : index == 1 ? second : third;
  }

  Chain reversed() {
    return new Chain(backwards(0), backwards(1), backwards(2));
  }

  private int backwards(int index) {
    return index < length() ? Links.reverse(step(length() - 1 - index)) : Links.NONE;
  }

  @Override
  public int hashCode() {
    return (first * 1_000_003 + second) * 1_000_003 + third;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Chain chain
        && first == chain.first
        && second == chain.second
        && third == chain.third;
  }
}
