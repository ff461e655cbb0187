package org.specqp.rank.list;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Answer;
import org.specqp.rank.join.Answers;
import org.specqp.rank.join.JoinContext;
import org.specqp.rank.join.Joins;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.JoinRequest;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.Slices;
import org.specqp.rank.plan.SortedSlices;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Histogram;
import org.specqp.store.Scores;
import org.specqp.util.Budget;

/**
 * A chain's matches, at its weight times the mean of its parts. A {@link ChainSearch} finds them
 * where they are few, and a lazy rank join where they are many.
 */
final class ChainList implements MatchList {
  private static final long JOIN_BYTES = 1500;
  private static final long MATCH_BYTES = 64;

  /** Searching through so many matches takes about as long as a rank join takes to get going. */
  private static final long EFFORT = 512;

  /** A longer search for all of a chain's values would keep too many repeats of them. */
  private static final long MOST_EFFORT = 1 << 18;

  private static final int STEPS_PER_LOOK_UP = 12;

  private final ListCompiler compiler;
  private final double weight;
  private final Supplier<Parts> source;
  private final double ceiling;
  private @Nullable Parts compiled;

  /** The parts use the variables of a wider compiler, and contribute their normalised scores. */
  record Parts(ListCompiler wide, List<Input> inputs) {}

  /** Most chains are never used, so their parts are only made when they are. */
  ChainList(ListCompiler compiler, Supplier<Parts> source, double weight) {
    this.compiler = compiler;
    this.weight = weight;
    this.source = source;
    if (compiler.weighting().normalize()) {
      this.ceiling = compiler.weighting().of(weight, 1);
    } else {
      double sum = 0;
      for (Input part : parts()) {
        sum += part.asWritten().ceiling();
      }
      this.ceiling = compiler.weighting().of(weight, sum / parts().size());
    }
  }

  private Parts compiled() {
    if (compiled == null) {
      compiled = source.get();
    }
    return compiled;
  }

  private List<Input> parts() {
    return compiled().inputs;
  }

  private long[] widen(long[] binding) {
    return compiled().wide.widen(binding);
  }

  /** Rounding must not lift a match over the ceiling. */
  private double weigh(double sum) {
    return Math.min(ceiling, compiler.weighting().of(weight, sum / parts().size()));
  }

  @Override
  public double floor() {
    return compiler.weighting().of(weight, 0);
  }

  @Override
  public double ceiling() {
    return ceiling;
  }

  private int[] visibleSlots() {
    BitSet visible = new BitSet();
    for (Input part : parts()) {
      for (int slot : part.variables()) {
        visible.set(slot, slot < compiler.variables().size());
      }
    }
    return visible.stream().toArray();
  }

  private Answers join(long[] binding, Budget budget) {
    BitSet visible = new BitSet();
    Arrays.stream(visibleSlots()).forEach(visible::set);
    JoinContext context = new JoinContext(budget, compiler.counters());
    return Joins.of(parts(), widen(binding), JoinRequest.bestPer(visible), context);
  }

  @Override
  public double best(long[] binding) {
    Budget budget = compiler.budget().part();
    try {
      ChainSearch search = new ChainSearch(parts(), widen(binding), 8 * EFFORT, null, budget);
      if (search.run()) {
        return search.best() < 0 ? Scores.ABSENT : weigh(search.best());
      }
      Answer match = join(binding, budget).next();
      return match == null ? Scores.ABSENT : weigh(match.score());
    } finally {
      budget.close();
    }
  }

  @Override
  public int stepsPerLookUp() {
    return STEPS_PER_LOOK_UP;
  }

  /** Takes the part with the fewest matches to stand for the chain in estimates. */
  private MatchList narrowest(long[] wide) {
    MatchList narrowest = parts().get(0).asWritten();
    for (Input part : parts()) {
      narrowest = part.asWritten().size(wide) < narrowest.size(wide) ? part.asWritten() : narrowest;
    }
    return narrowest;
  }

  @Override
  public long size(long[] binding) {
    long[] wide = widen(binding);
    return narrowest(wide).size(wide);
  }

  @Override
  public Histogram histogram() {
    return narrowest(widen(new long[0])).histogram();
  }

  @Override
  public double contribution(double rawScore) {
    double normalised = narrowest(widen(new long[0])).contribution(rawScore);
    return Math.min(ceiling, compiler.weighting().of(weight, normalised));
  }

  @Override
  public boolean mayRepeat() {
    return true;
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    List<Answer> found = new ArrayList<>();
    ChainSearch.Sink keep = (match, sum) -> found.add(new Answer(match.clone(), sum));
    if (new ChainSearch(parts(), widen(binding), EFFORT, keep, budget).run()) {
      budget.charge(MATCH_BYTES * found.size());
      found.sort(Comparator.comparingDouble(match -> -match.score()));
      return cursor(new ArrayDeque<>(found)::poll, found.size());
    }
    budget.charge(JOIN_BYTES);
    return cursor(join(binding, budget), size(binding));
  }

  private Cursor cursor(Answers matches, long size) {
    int[] slots = size == 0 ? new int[0] : visibleSlots();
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
        return weigh(Objects.requireNonNull(match).score());
      }

      @Override
      public void bind(long[] target) {
        for (int slot : slots) {
          target[slot] = Objects.requireNonNull(match).binding()[slot];
        }
      }
    };
  }

  /** Takes the values of one part for those of the chain, which is then not followed at all. */
  @Override
  public Slices bounds(long[] start, int variable, Budget budget) {
    Input end =
        parts().stream()
            .filter(part -> ArrayUtils.contains(part.variables(), variable))
            .findFirst()
            .orElseThrow();
    Slices ofEnd = end.asWritten().slices(widen(start), variable, budget);
    return new Slices() {
      @Override
      public double ceiling() {
        return ofEnd.ceiling() < 0 ? Scores.ABSENT : ceiling;
      }

      @Override
      public long unsorted() {
        return ofEnd.unsorted();
      }

      @Override
      public Slice next() {
        return new Slice(ofEnd.next().postings(), score -> ceiling);
      }
    };
  }

  /** Searches for all values with ever more effort, and gives empty slices until that succeeds. */
  @Override
  public Slices slices(long[] start, int variable, Budget budget) {
    long estimate = size(start);
    if (estimate == 0) {
      return Slices.of(new Slices.Slice(new ArrayPostings.Builder(budget).build()), ceiling);
    }
    return new Slices() {
      private final Slices byScore = new SortedSlices(ChainList.this, start, variable, budget);
      private long effort = Math.max(EFFORT, 4 * estimate);
      private boolean done;

      @Override
      public double ceiling() {
        return done ? Scores.ABSENT : byScore.ceiling();
      }

      @Override
      public long unsorted() {
        return effort <= MOST_EFFORT ? effort : STEPS_PER_LOOK_UP * byScore.unsorted();
      }

      @Override
      public Slice next() {
        if (effort > MOST_EFFORT) {
          return byScore.next();
        }
        ArrayPostings.Builder values = new ArrayPostings.Builder(budget);
        ChainSearch.Sink keep = (match, sum) -> values.add(match[variable], weigh(sum));
        done = new ChainSearch(parts(), widen(start), effort, keep, budget).run();
        effort *= 4;
        return new Slice((done ? values : values.clear()).build());
      }
    };
  }
}
