package org.specqp.rank.list;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Answer;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.MatchList;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/**
 * Finds a chain's matches depth first, always by the part that has the fewest. With no queue that
 * is many times quicker than a rank join, but not lazy, so it gives up after so many matches.
 */
final class ChainSearch {
  private final List<Input> parts;
  private final long[] binding;
  private final Budget budget;

  /** For each part, what it contributes, or until it is matched its ceiling. */
  private final double[] contributions;

  private final boolean[] matched;
  private final @Nullable Sink sink;
  private long effort;
  private double best = Scores.ABSENT;

  /** Takes a match with the sum of its parts. The array is reused. */
  @FunctionalInterface
  interface Sink {
    void accept(long[] binding, double sum);
  }

  /** Without a sink, it looks only for the best match. */
  ChainSearch(List<Input> parts, long[] binding, long effort, @Nullable Sink sink, Budget budget) {
    this.parts = parts;
    this.binding = binding;
    this.effort = effort;
    this.sink = sink;
    this.budget = budget;
    this.contributions = new double[parts.size()];
    this.matched = new boolean[parts.size()];
    for (int part = 0; part < contributions.length; part++) {
      contributions[part] = parts.get(part).asWritten().ceiling();
    }
  }

  /** Returns false if it gave up. */
  boolean run() {
    extend(parts.size());
    return effort >= 0;
  }

  /** Returns the highest sum of a match, or a negative. */
  double best() {
    return best;
  }

  private void extend(int left) {
    if (left == 0) {
      double sum = Answer.sum(contributions);
      best = Math.max(best, sum);
      if (sink != null) {
        sink.accept(binding, sum);
      }
      return;
    }
    int part = narrowest(left);
    Input input = parts.get(part);
    double ceiling = contributions[part];
    matched[part] = true;
    if (input.countUnbound(binding) == 0 || (left == 1 && sink == null)) {
      contributions[part] = input.asWritten().best(binding);
      if (contributions[part] >= 0) {
        extend(left - 1);
      }
    } else {
      expand(part, left);
    }
    matched[part] = false;
    contributions[part] = ceiling;
  }

  private void expand(int part, int left) {
    int[] free = parts.get(part).unbound(binding);
    MatchList.Cursor matches = parts.get(part).asWritten().open(binding, budget);
    if (sink != null && matches.size() > effort) {
      effort = -1;
    }
    while (effort >= 0 && matches.next()) {
      budget.tick();
      effort--;
      contributions[part] = matches.contribution();
      if (sink == null && Answer.sum(contributions) <= best) {
        break;
      }
      matches.bind(binding);
      extend(left - 1);
    }
    for (int variable : free) {
      binding[variable] = Terms.ANY;
    }
  }

  private int narrowest(int left) {
    int narrowest = -1;
    long fewest = Long.MAX_VALUE;
    for (int part = 0; part < matched.length; part++) {
      if (!matched[part]) {
        Input input = parts.get(part);
        if (left == 1 || input.countUnbound(binding) == 0) {
          return part;
        }
        long size = input.asWritten().size(binding);
        if (size < fewest) {
          narrowest = part;
          fewest = size;
        }
      }
    }
    return narrowest;
  }
}
