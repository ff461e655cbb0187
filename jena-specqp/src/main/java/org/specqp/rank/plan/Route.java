package org.specqp.rank.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.util.Budget;

/**
 * What a partial answer of a connected join does next: some look-ups, and then the expansion of one
 * input, which leads to a further route. Every look-up that can lower or end it comes before the
 * expansion. Inputs that nothing else depends on are expanded last, since their bound is exact.
 *
 * <p>Where several inputs could be expanded, each partial answer takes the one in which it has the
 * fewest matches, as a worst-case optimal join does. That keeps a cycle from walking through a hub.
 */
public final class Route {
  private static final long BYTES_PER_INPUT = 96;

  private final List<Input> inputs;
  private final long[] start;
  private final long[] bound;
  private final List<Integer> waiting = new ArrayList<>();

  /**
   * The inputs that are taken to have no match, which is checked once their variables are bound.
   */
  private final List<Integer> unmatched = new ArrayList<>(0);

  private final LookUp[] lookUps;
  private final int[] choices;
  private final @Nullable Route[] next;

  /**
   * Finds the best that an input can contribute.
   *
   * @param settles whether all its variables are bound, so that this is what it does contribute
   */
  public record LookUp(int input, boolean settles) {}

  /** The variables that the step before has bound, and the input that it matched, or -1. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Given(int input, int[] variables) {}

  /**
   * Returns the route of the matches of one input.
   *
   * @param sizes about how many matches each input has; the fewer, the sooner it is probed
   */
  public static Route from(int seed, List<Input> inputs, long[] start, long[] sizes) {
    return new Route(
        inputs,
        start,
        start,
        bySize(inputs, sizes),
        List.of(),
        new Given(seed, inputs.get(seed).variables()));
  }

  /** Returns the route of the values of one variable. */
  public static Route fromVariable(int variable, List<Input> inputs, long[] start, long[] sizes) {
    return new Route(
        inputs,
        start,
        start,
        bySize(inputs, sizes),
        List.of(),
        new Given(-1, new int[] {variable}));
  }

  private static List<Integer> bySize(List<Input> inputs, long[] sizes) {
    List<Integer> order = JoinOrder.positions(inputs);
    order.sort(Comparator.comparingLong(input -> sizes[input]));
    return order;
  }

  private Route(
      List<Input> inputs,
      long[] start,
      long[] before,
      List<Integer> open,
      List<Integer> unchecked,
      Given given) {
    this.inputs = inputs;
    this.start = start;
    this.bound = before.clone();
    JoinOrder.bind(given.variables, bound);
    List<LookUp> steps = new ArrayList<>();
    for (int input : open) {
      if (inputs.get(input).countUnbound(bound) > 0) {
        waiting.add(input);
      } else if (input != given.input) {
        steps.add(new LookUp(input, true));
      }
    }
    for (int input : waiting) {
      if (JoinOrder.isReached(inputs.get(input), before, bound)) {
        steps.add(new LookUp(input, false));
      }
    }
    for (int input : unchecked) {
      if (inputs.get(input).countUnbound(bound) > 0) {
        unmatched.add(input);
      } else {
        steps.add(new LookUp(input, true));
      }
    }
    this.lookUps = steps.toArray(new LookUp[0]);
    this.choices = findChoices();
    this.next = new Route[2 * choices.length];
  }

  private int[] findChoices() {
    List<Integer> inner = new ArrayList<>();
    int leaf = -1;
    for (int input : waiting) {
      if (JoinOrder.isReached(inputs.get(input), start, bound)) {
        if (leadsOn(input)) {
          inner.add(input);
        } else if (leaf < 0) {
          leaf = input;
        }
      }
    }
    if (inner.isEmpty()) {
      // What is left may be linked to the rest only by a dropped pattern and a fixed variable.
      // The first is a pattern, which unlike a selection can always be read.
      leaf = leaf < 0 && !waiting.isEmpty() ? Collections.min(waiting) : leaf;
      return leaf < 0 ? new int[0] : new int[] {leaf};
    }
    return inner.stream().mapToInt(Integer::intValue).toArray();
  }

  private boolean leadsOn(int input) {
    for (int other : waiting) {
      if (other != input && inputs.get(input).joins(inputs.get(other), bound)) {
        return true;
      }
    }
    return false;
  }

  public int lookUps() {
    return lookUps.length;
  }

  public LookUp lookUp(int step) {
    return lookUps[step];
  }

  /** Returns how many inputs could be expanded after the look-ups; none completes the answer. */
  public int choices() {
    return choices.length;
  }

  /** Returns the position of the input that a choice expands. */
  public int input(int choice) {
    return choices[choice];
  }

  /** Returns the route of the matches that a choice gives. */
  public Route after(int choice, Budget budget) {
    Route route = next[choice];
    if (route == null) {
      budget.charge(BYTES_PER_INPUT * inputs.size());
      route =
          new Route(
              inputs,
              start,
              bound,
              waiting,
              unmatched,
              new Given(choices[choice], inputs.get(choices[choice]).variables()));
      next[choice] = route;
    }
    return route;
  }

  /** Returns the route of the answers in which the chosen input has no match. */
  public Route without(int choice, Budget budget) {
    Route route = next[choices.length + choice];
    if (route == null) {
      budget.charge(BYTES_PER_INPUT * inputs.size());
      List<Integer> open = waiting.stream().filter(input -> input != choices[choice]).toList();
      List<Integer> unchecked = new ArrayList<>(unmatched);
      unchecked.add(choices[choice]);
      route = new Route(inputs, start, bound, open, unchecked, new Given(-1, new int[0]));
      next[choices.length + choice] = route;
    }
    return route;
  }
}
