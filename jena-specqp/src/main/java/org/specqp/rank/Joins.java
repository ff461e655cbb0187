package org.specqp.rank;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.specqp.plan.Dropped;
import org.specqp.plan.Goal;
import org.specqp.plan.JoinOrder;

/** Chooses the operators that join some inputs by probing. */
final class Joins {
  private Joins() {}

  static Answers of(List<Feed> feeds, long[] start, Goal goal, Work work, Watcher watcher) {
    List<List<Integer>> components =
        JoinOrder.components(feeds.stream().map(feed -> feed.input).toList(), start);
    boolean alone = components.size() == 1;
    Answers product = null;
    for (List<Integer> component : components) {
      List<Feed> members = alone ? feeds : component.stream().map(feeds::get).toList();
      Answers joined =
          connected(
              members,
              start,
              alone ? goal : goal.ofComponent(),
              work,
              alone ? watcher : Watcher.NONE);
      product = product == null ? joined : new CrossProduct(product, joined, work);
    }
    return Objects.requireNonNull(product, "a ranked group has a pattern");
  }

  private static Answers connected(
      List<Feed> feeds, long[] start, Goal goal, Work work, Watcher watcher) {
    if (goal.bestPer() != null) {
      hideIdleVariables(feeds, goal.bestPer());
    }
    if (feeds.size() == 1) {
      return single(feeds.get(0), start, goal.dropped(), work);
    }
    // Only the probing join drops patterns, skips entities and races an unknown selection.
    boolean plain =
        !goal.ordered()
            && goal.bestPer() == null
            && goal.dropped() == Dropped.NEVER
            && feeds.stream().noneMatch(feed -> feed.lists[0] instanceof SelectedList);
    return plain
        ? new PlainJoin(feeds, start, goal.totalsPer(), work)
        : new ProbingJoin(feeds, start, goal, work, watcher);
  }

  /**
   * Hides the variables that are neither wanted nor joined on, so that only their best value
   * counts.
   */
  private static void hideIdleVariables(List<Feed> feeds, BitSet wanted) {
    BitSet seen = new BitSet();
    BitSet needed = (BitSet) wanted.clone();
    for (Feed feed : feeds) {
      for (int variable : feed.input.variables()) {
        needed.set(variable, needed.get(variable) || seen.get(variable));
        seen.set(variable);
      }
    }
    feeds.forEach(feed -> feed.hideAllBut(needed));
  }

  /** An input that joins no other can only be dropped if it has no variable left to bind. */
  private static Answers single(Feed feed, long[] start, Dropped none, Work work) {
    IncrementalMerge matches = new IncrementalMerge(feed, start, false, work);
    Dropped dropped = none.with(feed.position);
    if (dropped == null || matches.bound() >= 0) {
      return matches;
    }
    return new ArrayDeque<>(List.of(new Answer(start, 0, dropped)))::poll;
  }
}
