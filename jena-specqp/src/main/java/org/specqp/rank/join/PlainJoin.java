package org.specqp.rank.join;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Dropped;
import org.specqp.rank.plan.Route;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.util.TupleMap;

/**
 * Joins connected inputs in no particular order, for a query that needs every answer: depth first
 * from the shortest input, along the routes of the probing join, but with no bounds and no queue.
 *
 * <p>Where only totals are wanted, the answers below the last key are never made. What the
 * remaining inputs give depends only on the variables that they share with the rest, and is
 * remembered for those, so a path takes time by its edges and not by its answers. Dead ends are
 * remembered in the same way.
 */
final class PlainJoin implements Answers {
  private static final long TOTALS_BYTES = 48;
  private static final AnswerTotals NONE = new AnswerTotals(0, 0);

  private final JoinInput[] joinInputs;
  private final long[] start;
  private final @Nullable BitSet totalsPer;
  private final JoinContext context;
  private final double[] parts;
  private final @Nullable Intersection star;
  private long answers;
  private final Deque<Level> levels = new ArrayDeque<>();
  private final IdentityHashMap<Route, Memory> memories = new IdentityHashMap<>();

  /** The matches of one input under those of the levels before, and where each of them goes on. */
  private record Level(int input, Walk matches, Route route, long answersBefore) {}

  /** The totals below one route, by the variables that they depend on. */
  private record Memory(TupleMap positions, List<AnswerTotals> totals, boolean recurs) {}

  PlainJoin(List<JoinInput> inputs, long[] start, @Nullable BitSet totalsPer, JoinContext context) {
    this.joinInputs = inputs.toArray(new JoinInput[0]);
    this.start = start;
    this.totalsPer = totalsPer;
    this.context = context;
    this.parts = new double[joinInputs.length];
    long[] sizes =
        inputs.stream()
            .mapToLong(joinInput -> joinInput.wholeSize(start, context.budget()))
            .toArray();
    long fewest = Arrays.stream(sizes).min().orElseThrow();
    // Starting at the keys leaves the most to be totalled, which is worth a somewhat longer input.
    int first =
        IntStream.range(0, sizes.length)
            .boxed()
            .min(
                Comparator.comparing(
                        (Integer input) -> !hasKey(input) || sizes[input] > 64 * fewest)
                    .thenComparingLong(input -> sizes[input]))
            .orElseThrow();
    Route route =
        Route.from(first, inputs.stream().map(joinInput -> joinInput.input).toList(), start, sizes);
    this.star = star(first);
    levels.push(star == null ? level(first, start, route) : new Level(first, star, route, 0));
  }

  /** Intersects the first input with the others that have just its one variable, if any do. */
  private @Nullable Intersection star(int first) {
    int[] own = joinInputs[first].input.unbound(start);
    IntPredicate isRay = input -> Arrays.equals(joinInputs[input].input.unbound(start), own);
    if (own.length != 1 || IntStream.range(0, joinInputs.length).filter(isRay).count() == 1) {
      return null;
    }
    Star rays = new Star(joinInputs, start, own[0], Dropped.NEVER, context);
    int[] others = Arrays.stream(rays.members).filter(isRay.and(input -> input != first)).toArray();
    return new Intersection(rays, first, others, start, context.budget());
  }

  private boolean hasKey(int input) {
    return totalsPer != null
        && Arrays.stream(joinInputs[input].input.unbound(start)).anyMatch(totalsPer::get);
  }

  private Level level(int input, long[] binding, Route route) {
    return new Level(
        input,
        new IncrementalMerge(joinInputs[input], binding, false, context.part()),
        route,
        answers);
  }

  private Level below(Route route, long[] binding) {
    int choice = JoinInput.narrowest(joinInputs, route, binding);
    int input = route.input(choice);
    return level(input, binding.clone(), route.after(choice, context.budget()));
  }

  @Override
  public @Nullable Answer next() {
    for (Level level = levels.peek(); level != null; level = levels.peek()) {
      if (!advance(level)) {
        joinInputs[level.input].exhausted |= levels.size() == 1;
        levels.pop();
        if (level.answersBefore == answers && !levels.isEmpty()) {
          remember(levels.element().route, levels.element().matches.binding(), NONE);
        }
        continue;
      }
      long[] binding = level.matches.binding();
      if (level.route.choices() == 0) {
        answers++;
        return new Answer(binding.clone(), parts.clone(), Dropped.NEVER);
      }
      if (totalsPer == null || !bindsAll(totalsPer, binding)) {
        if (recall(level.route, binding) == null) {
          levels.push(below(level.route, binding));
        }
        continue;
      }
      double partial = levels.stream().mapToDouble(this::gained).sum();
      AnswerTotals rest = totals(level.route, binding);
      if (rest.count() > 0) {
        answers++;
        return new Answer(
            binding.clone(), new AnswerTotals(rest.count(), partial * rest.count() + rest.sum()));
      }
    }
    return null;
  }

  private static boolean bindsAll(BitSet variables, long[] binding) {
    for (int variable = variables.nextSetBit(0);
        variable >= 0;
        variable = variables.nextSetBit(variable + 1)) {
      if (binding[variable] == Terms.ANY) {
        return false;
      }
    }
    return true;
  }

  /** Moves a level to its next match that passes its route's look-ups, or closes it. */
  private boolean advance(Level level) {
    while (level.matches.advance()) {
      parts[level.input] = level.matches.contribution();
      if (lookUp(level.route, level.matches.binding())) {
        context.counters().answerObjects++;
        return true;
      }
    }
    level.matches.close();
    return false;
  }

  /** Returns what a level's current match and its look-ups add to the score. */
  private double gained(Level level) {
    double sum = parts[level.input];
    for (int step = 0; step < level.route.lookUps(); step++) {
      sum += level.route.lookUp(step).settles() ? parts[level.route.lookUp(step).input()] : 0;
    }
    return sum;
  }

  /** Returns the totals of all that a route can still add to a binding. */
  private AnswerTotals totals(Route route, long[] binding) {
    AnswerTotals known = recall(route, binding);
    if (known != null) {
      return known;
    }
    double count = 0;
    double sum = 0;
    for (Level level = below(route, binding); advance(level); ) {
      double gained = gained(level);
      if (level.route.choices() == 0) {
        count++;
        sum += gained;
        continue;
      }
      AnswerTotals rest = totals(level.route, level.matches.binding());
      count += rest.count();
      sum += gained * rest.count() + rest.sum();
    }
    AnswerTotals all = count == 0 ? NONE : new AnswerTotals(count, sum);
    remember(route, binding, all);
    return all;
  }

  private @Nullable AnswerTotals recall(Route route, long[] binding) {
    Memory memory = memories.get(route);
    int known = memory == null ? TupleMap.MISSING : memory.positions.get(binding);
    return memory == null || known == TupleMap.MISSING ? null : memory.totals.get(known);
  }

  private void remember(Route route, long[] binding, AnswerTotals all) {
    Memory memory = memories.computeIfAbsent(route, key -> memory(binding));
    // If it depends on every variable, no other partial answer can ask for it.
    if (memory.recurs && 4 * TOTALS_BYTES * memory.totals.size() < context.budget().limit() / 8) {
      context.budget().charge(TOTALS_BYTES);
      memory.positions.putIfAbsent(binding, memory.totals.size());
      memory.totals.add(all);
    }
  }

  private Memory memory(long[] binding) {
    IntPredicate isBound =
        variable -> start[variable] == Terms.ANY && binding[variable] != Terms.ANY;
    int[] shared =
        Arrays.stream(joinInputs)
            .filter(joinInput -> joinInput.input.countUnbound(binding) > 0)
            .flatMapToInt(joinInput -> Arrays.stream(joinInput.input.variables()))
            .filter(isBound)
            .distinct()
            .toArray();
    return new Memory(
        new TupleMap(shared, context.budget()),
        new ArrayList<>(),
        shared.length < IntStream.range(0, binding.length).filter(isBound).count());
  }

  private boolean lookUp(Route route, long[] binding) {
    for (int step = 0; step < route.lookUps(); step++) {
      Route.LookUp next = route.lookUp(step);
      if (!next.settles() && route.choices() == 1 && route.input(0) == next.input()) {
        // Expanding it comes next, and tells as much.
        continue;
      }
      parts[next.input()] = best(next, binding);
      if (parts[next.input()] < 0) {
        return false;
      }
    }
    return true;
  }

  private double best(Route.LookUp step, long[] binding) {
    double known = star == null ? Scores.ABSENT : star.contribution(step.input());
    if (known >= 0) {
      return known;
    }
    JoinInput joinInput = joinInputs[step.input()];
    double best = Scores.ABSENT;
    // Short of all its variables, it only matters whether the input has a match.
    for (int list = 0;
        list < joinInput.lists.length && best < (step.settles() ? joinInput.ceilings[list] : 0);
        list++) {
      context.budget().tick();
      best = Math.max(best, joinInput.use(list).best(binding));
    }
    return best;
  }
}
