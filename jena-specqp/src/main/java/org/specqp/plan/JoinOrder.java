package org.specqp.plan;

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

  /** What a candidate does about one input. */
  public enum Action {
    /** All the input's variables are bound: look up its contribution. */
    PROBE,
    /** Some are bound: look up the best that it could still contribute. */
    BOUND,
    /** Bind the rest, one match at a time, best first. */
    EXPAND
  }

  /** One step on the way from a match of one input to an answer. */
  public record Step(Action action, int input) {}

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
      bind(inputs.get(next), bound);
    }
    return order;
  }

  /**
   * Returns the steps that complete a match of one input of a connected join. Every look-up that
   * can lower or end a candidate comes before the next expansion. Inputs that nothing else depends
   * on are expanded last, since their bound is already exact.
   *
   * @param sizes about how many matches each input has; the fewer, the sooner it is probed
   */
  public static Step[] route(List<Input> inputs, int seed, long[] start, long[] sizes) {
    List<Integer> waiting = positions(inputs);
    waiting.sort(Comparator.comparingLong(input -> sizes[input]));
    List<Step> steps = new ArrayList<>();
    long[] bound = start.clone();
    for (int last = seed; ; steps.add(new Step(Action.EXPAND, last))) {
      waiting.remove(Integer.valueOf(last));
      long[] before = bound.clone();
      bind(inputs.get(last), bound);
      for (Integer input : List.copyOf(waiting)) {
        if (inputs.get(input).countUnbound(bound) == 0) {
          steps.add(new Step(Action.PROBE, input));
          waiting.remove(input);
        }
      }
      if (waiting.isEmpty()) {
        return steps.toArray(new Step[0]);
      }
      for (int input : waiting) {
        if (isReached(inputs.get(input), before, bound)) {
          steps.add(new Step(Action.BOUND, input));
        }
      }
      last = nextToExpand(inputs, waiting, start, bound);
    }
  }

  private static int nextToExpand(
      List<Input> inputs, List<Integer> waiting, long[] start, long[] bound) {
    int leaf = -1;
    for (int input : waiting) {
      if (isReached(inputs.get(input), start, bound)) {
        for (int other : waiting) {
          if (other != input && inputs.get(input).joins(inputs.get(other), bound)) {
            return input;
          }
        }
        leaf = leaf < 0 ? input : leaf;
      }
    }
    return leaf;
  }

  private static boolean isReached(Input input, long[] before, long[] after) {
    return input.countUnbound(after) < input.countUnbound(before);
  }

  private static void bind(Input input, long[] binding) {
    for (int variable : input.variables()) {
      binding[variable] = binding[variable] == Terms.ANY ? BOUND : binding[variable];
    }
  }

  private static List<Integer> positions(List<Input> inputs) {
    List<Integer> positions = new ArrayList<>(inputs.size());
    for (int i = 0; i < inputs.size(); i++) {
      positions.add(i);
    }
    return positions;
  }
}
