package org.specqp.rank.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.specqp.store.Terms;

/**
 * Orders the inputs of a join. Every choice follows from the query and from the lengths of lists,
 * never from k, so that ties come in the same order on every page of a result.
 */
public final class JoinOrder {
  /** Stands for a value that is not known yet, but will be by then. */
  private static final long BOUND = 0;

  private JoinOrder() {}

  /** Splits inputs, by position, into the groups that share no unbound variable. */
  public static List<List<Integer>> components(List<Input> inputs, long[] start) {
    List<List<Integer>> components = new ArrayList<>();
    boolean[] placed = new boolean[inputs.size()];
    for (int first = 0; first < placed.length; first++) {
      if (placed[first]) {
        continue;
      }
      List<Integer> component = new ArrayList<>(List.of(first));
      for (int reached = 0; reached < component.size(); reached++) {
        Input member = inputs.get(component.get(reached));
        for (int other = first + 1; other < placed.length; other++) {
          if (!placed[other] && member.joins(inputs.get(other), start)) {
            placed[other] = true;
            component.add(other);
          }
        }
      }
      component.sort(null);
      components.add(component);
    }
    return components;
  }

  /**
   * Orders inputs, by position, for a left-deep join: connected ones first, then the lowest cost.
   */
  public static List<Integer> leftDeep(
      List<Input> inputs, long[] start, ToLongFunction<Integer> cost) {
    List<Integer> waiting = positions(inputs);
    waiting.sort(Comparator.comparingLong(cost));
    List<Integer> order = new ArrayList<>();
    long[] bound = start.clone();
    while (!waiting.isEmpty()) {
      Integer next =
          waiting.stream()
              .filter(input -> isReached(inputs.get(input), start, bound))
              .findFirst()
              .orElse(waiting.get(0));
      waiting.remove(next);
      order.add(next);
      bind(inputs.get(next).variables(), bound);
    }
    return order;
  }

  static boolean isReached(Input input, long[] before, long[] after) {
    return input.countUnbound(after) < input.countUnbound(before);
  }

  static void bind(int[] variables, long[] binding) {
    for (int variable : variables) {
      binding[variable] = binding[variable] == Terms.ANY ? BOUND : binding[variable];
    }
  }

  static List<Integer> positions(List<Input> inputs) {
    List<Integer> positions = new ArrayList<>(inputs.size());
    for (int i = 0; i < inputs.size(); i++) {
      positions.add(i);
    }
    return positions;
  }
}
