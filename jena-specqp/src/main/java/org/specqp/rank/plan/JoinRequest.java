package org.specqp.rank.plan;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Which of a join's answers are wanted. A join may give more.
 *
 * @param floor the lowest score
 * @param bestPer if given, only the best answer for each value of these variables, by position, and
 *     no other variable
 * @param totalsPer if given, only the number of answers and the sum of their scores, for each value
 *     of these
 * @param ordered whether they must come best first
 * @param dropped the empty set of dropped patterns, which tells which may be added
 */
public record JoinRequest(
    Limit limit,
    double floor,
    @Nullable BitSet bestPer,
    @Nullable BitSet totalsPer,
    boolean ordered,
    Dropped dropped) {
  /** Every answer, best first, with all patterns matched. */
  public static final JoinRequest ALL = bestPer(null);

  /** Returns the request for the best answer for each value of some variables, if any are given. */
  public static JoinRequest bestPer(@Nullable BitSet variables) {
    return new JoinRequest(Limit.NONE, 0, variables, null, true, Dropped.NEVER);
  }

  /** Returns what one of several joins has to give, whose answers are paired with the others'. */
  public JoinRequest ofComponent() {
    // Its best may all lack more patterns than the other components leave room for.
    return dropped == Dropped.NEVER
        ? new JoinRequest(limit, 0, bestPer, null, ordered, dropped)
        : new JoinRequest(Limit.NONE, 0, null, null, ordered, dropped);
  }
}
