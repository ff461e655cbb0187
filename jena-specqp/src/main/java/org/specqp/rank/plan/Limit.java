package org.specqp.rank.plan;

/**
 * How many answers a query can use: LIMIT + OFFSET, if every answer gives it a row.
 *
 * @param withTies whether it also needs all that tie with the k-th, to sort them further
 */
public record Limit(long k, boolean withTies) {
  public static final Limit NONE = new Limit(Long.MAX_VALUE, false);

  public boolean isSet() {
    return k < Long.MAX_VALUE;
  }
}
