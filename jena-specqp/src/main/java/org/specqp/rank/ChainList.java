package org.specqp.rank;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.Goal;
import org.specqp.plan.Input;
import org.specqp.plan.MatchList;
import org.specqp.store.Budget;
import org.specqp.store.Histogram;
import org.specqp.store.Scores;

/** A chain's matches: a lazy rank join of its parts, at its weight times their mean. */
final class ChainList implements MatchList {
  private static final long JOIN_BYTES = 1500;

  private final ListCompiler wide;
  private final double weight;
  private final Weighting weighting;
  private final List<Input> parts;
  private final int[] visibleSlots;
  private final Goal goal;

  /** The parts use the variables of the wider compiler, and contribute their normalised scores. */
  ChainList(ListCompiler compiler, ListCompiler wide, List<Input> parts, double weight) {
    this.wide = wide;
    this.weighting = compiler.weighting();
    this.weight = weight;
    this.parts = parts;
    this.visibleSlots =
        parts.stream()
            .flatMapToInt(part -> Arrays.stream(part.variables()))
            .filter(slot -> slot < compiler.variables().size())
            .distinct()
            .toArray();
    BitSet visible = new BitSet();
    Arrays.stream(visibleSlots).forEach(visible::set);
    this.goal = Goal.bestPer(visible);
  }

  private double weigh(double sum) {
    return weighting.of(weight, sum / parts.size());
  }

  @Override
  public double floor() {
    return weigh(0);
  }

  private Answers join(long[] binding, Budget budget) {
    Work work = new Work(budget, wide.counters());
    return Joins.of(Feed.of(parts), wide.widen(binding), goal, work, Watcher.NONE);
  }

  @Override
  public double ceiling() {
    double sum = 0;
    for (Input part : parts) {
      sum += part.asWritten().ceiling();
    }
    return weigh(sum);
  }

  /** The parts may be added in any order, and rounding must not lift a match over the ceiling. */
  private double contributionOf(Answer match) {
    return Math.min(ceiling(), weigh(match.score()));
  }

  @Override
  public double best(long[] binding) {
    try (Budget budget = wide.budget().part()) {
      Answer match = join(binding, budget).next();
      return match == null ? Scores.ABSENT : contributionOf(match);
    }
  }

  /** Takes the part with the fewest matches to stand for the chain in estimates. */
  private MatchList narrowest(long[] binding) {
    long[] start = wide.widen(binding);
    return parts.stream()
        .map(Input::asWritten)
        .min(Comparator.comparingLong(list -> list.size(start)))
        .orElseThrow();
  }

  @Override
  public long size(long[] binding) {
    return narrowest(binding).size(wide.widen(binding));
  }

  @Override
  public Histogram histogram() {
    return narrowest(new long[0]).histogram();
  }

  @Override
  public double contribution(double rawScore) {
    return Math.min(ceiling(), weighting.of(weight, narrowest(new long[0]).contribution(rawScore)));
  }

  @Override
  public boolean mayRepeat() {
    return true;
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    budget.charge(JOIN_BYTES);
    long size = size(binding);
    Answers matches = join(binding, budget);
    return new Cursor() {
      private @Nullable Answer match;

      @Override
      public long size() {
        return size;
      }

      @Override
      public boolean next() {
        match = matches.next();
        return match != null;
      }

      @Override
      public double contribution() {
        return contributionOf(Objects.requireNonNull(match));
      }

      @Override
      public void bind(long[] target) {
        for (int slot : visibleSlots) {
          target[slot] = Objects.requireNonNull(match).binding()[slot];
        }
      }
    };
  }
}
