package org.specqp.rank.join;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Dropped;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.JoinOrder;
import org.specqp.rank.plan.JoinRequest;

/**
 * Chooses the operators that join some inputs, by their shape. When these probe and when they
 * intersect is a matter of {@link Costs}.
 */
public final class Joins {
  private Joins() {}

  /** Returns the answers of some inputs, proved to come best first. */
  public static Answers of(List<Input> inputs, long[] start, JoinRequest goal, JoinContext work) {
    return ofInputs(JoinInput.of(inputs), start, goal, work);
  }

  static Answers ofInputs(List<JoinInput> feeds, long[] start, JoinRequest goal, JoinContext work) {
    List<List<Integer>> components =
        JoinOrder.components(feeds.stream().map(feed -> feed.input).toList(), start);
    if (components.size() == 1) {
      return connected(feeds, start, goal, work);
    }
    Answers product = null;
    for (List<Integer> component : components) {
      List<JoinInput> members = component.stream().map(feeds::get).toList();
      Answers joined = connected(members, start, goal.ofComponent(), work);
      Answers placed =
          () -> {
            Answer next = joined.next();
            return next == null ? null : next.among(feeds.size(), component);
          };
      product = product == null ? placed : new CrossProduct(product, placed, work);
    }
    Objects.requireNonNull(product, "a ranked group has a pattern");
    return goal.ordered() ? InScoreOrder.of(product, feeds.size()) : product;
  }

  private static Answers connected(
      List<JoinInput> feeds, long[] start, JoinRequest goal, JoinContext work) {
    hideIdleVariables(feeds, goal.bestPer());
    if (feeds.size() == 1) {
      return single(feeds.get(0), start, goal.dropped(), work);
    }
    boolean listed = true;
    boolean oneVariable = true;
    for (JoinInput feed : feeds) {
      listed &= feed.isListed();
      oneVariable &= feed.input.countUnbound(start) == 1;
    }
    // Only the rank joins drop patterns, skip entities and race an unknown selection.
    if (listed && !goal.ordered() && goal.bestPer() == null && goal.dropped() == Dropped.NEVER) {
      return new PlainJoin(feeds, start, goal.totalsPer(), work);
    }
    List<Star> stars = Star.all(feeds, start, goal, work);
    if (listed && oneVariable) {
      return new StarJoin(stars.get(0), feeds, start, goal, work);
    }
    ProbingJoin probing = new ProbingJoin(feeds, start, goal, stars, work);
    int key = listed ? probing.onlyKey() : -1;
    for (JoinInput feed : feeds) {
      if (ArrayUtils.contains(feed.input.variables(), key)
          && goal.dropped().with(feed.position) == null) {
        return new KeyByKeyJoin(probing, feeds, feed.input, key, start, goal, work);
      }
    }
    return probing;
  }

  /**
   * Hides the variables that are neither wanted nor joined on, so that only their best value
   * counts.
   */
  static void hideIdleVariables(List<JoinInput> feeds, @Nullable BitSet wanted) {
    if (wanted == null) {
      return;
    }
    BitSet seen = new BitSet();
    BitSet needed = (BitSet) wanted.clone();
    for (JoinInput feed : feeds) {
      for (int variable : feed.input.variables()) {
        needed.set(variable, needed.get(variable) || seen.get(variable));
        seen.set(variable);
      }
    }
    feeds.forEach(feed -> feed.hideAllBut(needed));
  }

  /** An input that joins no other can only be dropped if it has no variable left to bind. */
  private static Answers single(JoinInput feed, long[] start, Dropped none, JoinContext work) {
    IncrementalMerge matches = new IncrementalMerge(feed, start, false, work);
    Dropped dropped = none.with(feed.position);
    if (dropped == null || matches.bound() >= 0) {
      return matches;
    }
    return new ArrayDeque<>(List.of(new Answer(start, new double[1], dropped)))::poll;
  }
}
