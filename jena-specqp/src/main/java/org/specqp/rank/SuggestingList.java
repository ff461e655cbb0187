package org.specqp.rank;

import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.MatchList;
import org.specqp.plan.Slices;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Budget;
import org.specqp.store.Histogram;
import org.specqp.store.Scores;
import org.specqp.store.Terms;

/**
 * The matches of a rule with {@code sq:binds}: those of its condition, with the values that it
 * suggests.
 */
final class SuggestingList implements MatchList {
  private final ListCompiler compiler;
  private final Map<Var, Node> bound;
  private final MatchList condition;
  private int[] slots = {};
  private long[] values = {};

  SuggestingList(ListCompiler compiler, Map<Var, Node> bound, MatchList condition) {
    this.compiler = compiler;
    this.bound = bound;
    this.condition = condition;
  }

  /** Returns the binding with the suggested values, or null if it has others. */
  private long @Nullable [] with(long[] binding) {
    if (slots.length == 0) {
      findValues();
    }
    boolean complete = true;
    for (int i = 0; i < slots.length; i++) {
      if (binding[slots[i]] == Terms.ANY) {
        complete = false;
      } else if (binding[slots[i]] != values[i]) {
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

  private void findValues() {
    slots = new int[bound.size()];
    values = new long[slots.length];
    int i = 0;
    for (Map.Entry<Var, Node> value : bound.entrySet()) {
      slots[i] = compiler.variables().indexOf(value.getKey());
      values[i++] = compiler.store().terms().id(value.getValue());
    }
  }

  private void suggest(long[] binding) {
    for (int i = 0; i < slots.length; i++) {
      binding[slots[i]] = values[i];
    }
  }

  @Override
  public double ceiling() {
    return condition.ceiling();
  }

  @Override
  public double floor() {
    return condition.floor();
  }

  @Override
  public long size(long[] binding) {
    long[] filled = with(binding);
    return filled == null ? 0 : condition.size(filled);
  }

  @Override
  public double best(long[] binding) {
    long[] filled = with(binding);
    return filled == null ? Scores.ABSENT : condition.best(filled);
  }

  @Override
  public boolean mayRepeat() {
    return condition.mayRepeat();
  }

  @Override
  public Histogram histogram() {
    return condition.histogram();
  }

  @Override
  public double contribution(double rawScore) {
    return condition.contribution(rawScore);
  }

  @Override
  public int stepsPerLookUp() {
    return condition.stepsPerLookUp();
  }

  @Override
  public Slices slices(long[] binding, int variable, Budget budget) {
    long[] filled = with(binding);
    if (filled != null && filled[variable] == Terms.ANY) {
      return condition.slices(filled, variable, budget);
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
    Cursor matches = condition.open(filled, budget);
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
