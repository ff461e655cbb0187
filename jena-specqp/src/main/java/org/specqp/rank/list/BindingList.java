package org.specqp.rank.list;

import java.util.Objects;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.OneMatch;
import org.specqp.rank.plan.Slices;
import org.specqp.rank.rules.Alternative;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Histogram;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/**
 * The matches of a rule with {@code sq:binds}: those of its condition, with the values that it
 * suggests. Most such rules are never used, so it finds neither until it is.
 */
final class BindingList implements MatchList {
  private final ListCompiler compiler;
  private final Alternative alternative;
  private final int[] slots;
  private long[] values = ArrayUtils.EMPTY_LONG_ARRAY;
  private @Nullable MatchList condition;

  BindingList(ListCompiler compiler, Alternative alternative) {
    this.compiler = compiler;
    this.alternative = alternative;
    this.slots = new int[alternative.bound().size()];
    for (int slot = 0, at = 0; at < slots.length; slot++) {
      if (alternative.bound().containsKey(compiler.variables().get(slot))) {
        slots[at++] = slot;
      }
    }
  }

  private MatchList condition() {
    if (condition == null) {
      condition = compiler.matches(alternative.parts(), alternative.weight());
    }
    return condition;
  }

  private long[] values() {
    if (values.length == 0) {
      values = new long[slots.length];
      for (int at = 0; at < slots.length; at++) {
        Node value = alternative.bound().get(compiler.variables().get(slots[at]));
        values[at] = compiler.store().terms().id(Objects.requireNonNull(value));
      }
    }
    return values;
  }

  /** Returns the binding with the suggested values, or null if it has others. */
  private long @Nullable [] with(long[] binding) {
    boolean complete = true;
    for (int at = 0; at < slots.length; at++) {
      if (binding[slots[at]] == Terms.ANY) {
        complete = false;
      } else if (binding[slots[at]] != values()[at]) {
        return null;
      }
    }
    if (complete) {
      return binding;
    }
    long[] filled = binding.clone();
    suggest(filled);
    return filled;
  }

  private void suggest(long[] binding) {
    for (int at = 0; at < slots.length; at++) {
      binding[slots[at]] = values()[at];
    }
  }

  @Override
  public double ceiling() {
    return compiler.weighting().normalize() ? alternative.weight() : condition().ceiling();
  }

  @Override
  public double floor() {
    return compiler.weighting().of(alternative.weight(), 0);
  }

  @Override
  public long size(long[] binding) {
    long[] filled = with(binding);
    return filled == null ? 0 : condition().size(filled);
  }

  @Override
  public double best(long[] binding) {
    long[] filled = with(binding);
    return filled == null ? Scores.ABSENT : condition().best(filled);
  }

  @Override
  public boolean mayRepeat() {
    return condition().mayRepeat();
  }

  @Override
  public Histogram histogram() {
    return condition().histogram();
  }

  @Override
  public double contribution(double rawScore) {
    return condition().contribution(rawScore);
  }

  @Override
  public int stepsPerLookUp() {
    return condition().stepsPerLookUp();
  }

  @Override
  public Slices slices(long[] binding, int variable, Budget budget) {
    long[] filled = with(binding);
    if (filled != null && filled[variable] == Terms.ANY) {
      return condition().slices(filled, variable, budget);
    }
    ArrayPostings.Builder suggested = new ArrayPostings.Builder(budget);
    double best = best(binding);
    if (filled != null && best >= 0) {
      suggested.add(filled[variable], best);
    }
    return Slices.of(new Slices.Slice(suggested.build()), ceiling());
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    long[] filled = with(binding);
    if (filled == null) {
      return new OneMatch(Scores.ABSENT);
    }
    Cursor matches = condition().open(filled, budget);
    return new Cursor() {
      @Override
      public boolean next() {
        return matches.next();
      }

      @Override
      public long size() {
        return matches.size();
      }

      @Override
      public double contribution() {
        return matches.contribution();
      }

      @Override
      public void bind(long[] target) {
        matches.bind(target);
        suggest(target);
      }
    };
  }
}
