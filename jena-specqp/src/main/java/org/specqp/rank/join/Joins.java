package org.specqp.rank.join;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Dropped;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.JoinOrder;
import org.specqp.rank.plan.JoinRequest;

/**
 * Chooses the operators that join some inputs, by their shape. When these probe and when they
 * intersect is a matter of {@link Costs}.
 */
public final class Joins {
  private Joins() {}

  /** Returns the answers of some inputs, proved to come best first. */
  public static Answers of(
      List<Input> inputs, long[] start, JoinRequest request, JoinContext context) {
    return ofInputs(JoinInput.of(inputs), start, request, context);
  }

  static Answers ofInputs(
      List<JoinInput> joinInputs, long[] start, JoinRequest request, JoinContext context) {
    List<List<Integer>> components =
        JoinOrder.components(joinInputs.stream().map(joinInput -> joinInput.input).toList(), start);
    if (components.size() == 1) {
      return connected(joinInputs, start, request, context);
    }
    Answers product = null;
    for (List<Integer> component : components) {
      List<JoinInput> members = component.stream().map(joinInputs::get).toList();
      Answers joined = connected(members, start, request.ofComponent(), context);
      Answers placed =
          () -> {
            Answer next = joined.next();
            return next == null ? null : next.among(joinInputs.size(), component);
          };
      product = product == null ? placed : new CrossProduct(product, placed, context);
    }
    Objects.requireNonNull(product, "a ranked group has a pattern");
    return request.ordered() ? InScoreOrder.of(product, joinInputs.size()) : product;
  }

  private static Answers connected(
      List<JoinInput> joinInputs, long[] start, JoinRequest request, JoinContext context) {
    hideIdleVariables(joinInputs, request.bestPer());
    if (joinInputs.size() == 1) {
      return single(joinInputs.get(0), start, request.dropped(), context);
    }
    boolean listed = true;
    boolean oneVariable = true;
    for (JoinInput joinInput : joinInputs) {
      listed &= joinInput.isListed();
      oneVariable &= joinInput.input.countUnbound(start) == 1;
    }
    // Only the rank joins drop patterns, skip entities and race an unknown selection.
    if (listed
        && !request.ordered()
        && request.bestPer() == null
        && request.dropped() == Dropped.NEVER) {
      return new PlainJoin(joinInputs, start, request.totalsPer(), context);
    }
    List<Star> stars = Star.all(joinInputs, start, request, context);
    if (listed && oneVariable) {
      return new StarJoin(stars.get(0), joinInputs, start, request, context);
    }
    ProbingJoin probing = new ProbingJoin(joinInputs, start, request, stars, context);
    int key = listed ? probing.onlyKey() : -1;
    for (JoinInput joinInput : joinInputs) {
      if (ArrayUtils.contains(joinInput.input.variables(), key)
          && request.dropped().with(joinInput.position) == null) {
        return new KeyByKeyJoin(probing, joinInputs, joinInput.input, start, request, context);
      }
    }
    return probing;
  }

  /**
   * Hides the variables that are neither wanted nor joined on, so that only their best value
   * counts.
   */
  static void hideIdleVariables(List<JoinInput> joinInputs, @Nullable BitSet wanted) {
    if (wanted == null) {
      return;
    }
    BitSet seen = new BitSet();
    BitSet needed = (BitSet) wanted.clone();
    for (JoinInput joinInput : joinInputs) {
      for (int variable : joinInput.input.variables()) {
        needed.set(variable, needed.get(variable) || seen.get(variable));
        seen.set(variable);
      }
    }
    joinInputs.forEach(joinInput -> joinInput.hideAllBut(needed));
  }

  /** An input that joins no other can only be dropped if it has no variable left to bind. */
  private static Answers single(
      JoinInput joinInput, long[] start, Dropped none, JoinContext context) {
    IncrementalMerge matches = new IncrementalMerge(joinInput, start, false, context);
    Dropped dropped = none.with(joinInput.position);
    if (dropped == null || matches.bound() >= 0) {
      return matches;
    }
    return new ArrayDeque<>(List.of(new Answer(start, new double[1], dropped)))::poll;
  }
}
