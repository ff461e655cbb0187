package org.specqp.rank;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.Dropped;
import org.specqp.plan.Route;
import org.specqp.store.Scores;

/**
 * Joins connected inputs in no particular order, for a query that needs every answer: depth first
 * from the shortest input, along the routes of the probing join, but with no bounds and no queue.
 */
final class PlainJoin implements Answers {
  private final Feed[] feeds;
  private final Work work;
  private final SemiJoins semiJoins;
  private final ProbeTable[] tables;
  private final double[] parts;
  private final Deque<Level> levels = new ArrayDeque<>();

  /** The matches of one input under those of the levels before, and where each of them goes on. */
  private record Level(int input, IncrementalMerge matches, Route route) {}

  PlainJoin(List<Feed> inputs, long[] start, Work work) {
    this.feeds = inputs.toArray(new Feed[0]);
    this.work = work;
    this.semiJoins = new SemiJoins(feeds, start, Dropped.NEVER, work.budget());
    this.tables =
        inputs.stream().map(feed -> new ProbeTable(feed, start, work)).toArray(ProbeTable[]::new);
    this.parts = new double[feeds.length];
    long[] sizes =
        inputs.stream()
            .mapToLong(feed -> Arrays.stream(feed.lists).mapToLong(list -> list.size(start)).sum())
            .toArray();
    int first =
        IntStream.range(0, sizes.length)
            .boxed()
            .min(Comparator.comparingLong(input -> sizes[input]))
            .orElseThrow();
    descend(
        first,
        start,
        Route.from(first, inputs.stream().map(feed -> feed.input).toList(), start, sizes));
  }

  private void descend(int input, long[] binding, Route route) {
    levels.push(
        new Level(input, new IncrementalMerge(feeds[input], binding, false, work.part()), route));
  }

  @Override
  public @Nullable Answer next() {
    for (Level level = levels.peek();
        level != null && !semiJoins.isEmpty();
        level = levels.peek()) {
      if (!level.matches.advance(0)) {
        feeds[level.input].exhausted |= levels.size() == 1;
        levels.pop().matches.close();
        continue;
      }
      long[] binding = level.matches.binding();
      parts[level.input] = level.matches.contribution();
      Route route = level.route;
      if (!semiJoins.admits(binding) || !lookUp(route, binding)) {
        continue;
      }
      work.counters().answerObjects++;
      if (route.choices() == 0) {
        return new Answer(binding.clone(), Candidate.sum(parts));
      }
      int choice = Feed.narrowest(feeds, route, binding);
      descend(route.input(choice), binding.clone(), route.after(choice, work.budget()));
    }
    return null;
  }

  private boolean lookUp(Route route, long[] binding) {
    for (int step = 0; step < route.lookUps(); step++) {
      int input = route.lookUp(step).input();
      parts[input] = best(route.lookUp(step), binding);
      if (parts[input] < 0) {
        // Dead ends are cheap here, so only those at the end of an expansion count.
        if (levels.size() > 1) {
          semiJoins.deadEnd();
        }
        return false;
      }
    }
    return true;
  }

  private double best(Route.LookUp step, long[] binding) {
    Feed feed = feeds[step.input()];
    ProbeTable table = tables[step.input()];
    table.grow();
    int tabled = step.settles() ? table.lists() : 0;
    double best = tabled > 0 ? table.best(binding) : Scores.ABSENT;
    for (int list = tabled; list < feed.lists.length && best < feed.ceilings[list]; list++) {
      // Short of all its variables, it only matters whether the input has a match.
      if (!step.settles() && feed.use(list).best(binding) >= 0) {
        return 0;
      }
      best = step.settles() ? Math.max(best, table.probe(list, binding)) : best;
    }
    return best;
  }
}
