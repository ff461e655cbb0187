package org.specqp.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.Combinations;
import org.specqp.rank.join.JoinContext;
import org.specqp.rank.join.Joins;
import org.specqp.rank.list.ValueList;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.JoinRequest;
import org.specqp.rank.plan.Plan;

/** Finds the patterns that are to blame for an empty result. */
public final class EmptyCore {
  /** Enough for every subset of ten patterns. */
  private static final int MOST_SUBSETS = 1024;

  private final Plan plan;
  private final int patterns;
  private final JoinContext context;

  private EmptyCore(Plan plan, int patterns, JoinContext context) {
    this.plan = plan;
    this.patterns = patterns;
    this.context = context;
  }

  /**
   * Returns the positions of a smallest set of patterns that has no answer, even when relaxed, or
   * none if all of them together have one. In a very large group it settles for a set from which no
   * pattern can be left out.
   *
   * @param patterns how many of the plan's inputs are patterns; the others restrict their values
   */
  public static List<Integer> find(Plan plan, int patterns, JoinContext context) {
    return new EmptyCore(plan, patterns, context).find();
  }

  private List<Integer> find() {
    List<Integer> all = IntStream.range(0, patterns).boxed().toList();
    if (hasAnswer(all)) {
      return List.of();
    }
    int tried = 0;
    for (int size = 1; size < patterns; size++) {
      for (int[] positions : new Combinations(patterns, size)) {
        List<Integer> subset = Arrays.stream(positions).boxed().toList();
        if (++tried > MOST_SUBSETS) {
          return shrink(all);
        }
        if (!hasAnswer(subset)) {
          return subset;
        }
      }
    }
    return all;
  }

  private List<Integer> shrink(List<Integer> all) {
    List<Integer> core = all;
    for (Integer pattern : all) {
      List<Integer> without = new ArrayList<>(core);
      without.remove(pattern);
      core = without.isEmpty() || hasAnswer(without) ? core : without;
    }
    return core;
  }

  private boolean hasAnswer(List<Integer> subset) {
    List<Input> inputs = new ArrayList<>(subset.stream().map(plan.inputs()::get).toList());
    // A plain part is not to blame for what the patterns lack.
    plan.inputs().stream()
        .skip(patterns)
        .filter(input -> input.asWritten() instanceof ValueList)
        .forEach(inputs::add);
    JoinContext attempt = context.part();
    try {
      return Joins.of(inputs, plan.start(), JoinRequest.ALL, attempt).next() != null;
    } finally {
      attempt.budget().close();
    }
  }
}
