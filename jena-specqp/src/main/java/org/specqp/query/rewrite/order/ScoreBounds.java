package org.specqp.query.rewrite.order;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.Expressions;

/**
 * Comparisons that every useful row passes, each of one variable. A lower bound on a score is a
 * floor for the join.
 */
public record ScoreBounds(List<Expr> bounds) {
  public static final ScoreBounds NONE = new ScoreBounds(List.of());

  /** Halving the doubles this often finds a floor to three digits. */
  private static final int HALVINGS = 22;

  public ScoreBounds seenThrough(Collection<Var> visible) {
    return new ScoreBounds(
        bounds.stream()
            .filter(bound -> visible.containsAll(Expressions.variables(bound)))
            .toList());
  }

  /** Returns the bounds on what a BIND reads. */
  public ScoreBounds below(OpExtend bind) {
    List<Expr> changed = new ArrayList<>(bounds);
    bind.getVarExprList()
        .forEachExpr(
            (variable, value) -> {
              if (Monotone.of(value) != null) {
                changed.replaceAll(bound -> Monotone.substitute(bound, variable, value));
              }
            });
    return new ScoreBounds(changed);
  }

  /**
   * A bound on a MAX holds for the one row that matters, if nothing else is aggregated. But without
   * keys, a grouping makes a row even of no rows, and that one may join anything.
   */
  public ScoreBounds below(OpGroup group) {
    Monotone best =
        bounds.isEmpty() || group.getGroupVars().isEmpty() ? null : Monotone.ofAggregates(group);
    List<Expr> below = new ArrayList<>();
    for (ExprAggregator each : best == null ? List.<ExprAggregator>of() : group.getAggregators()) {
      for (Expr bound : bounds) {
        if (Expressions.variables(bound).contains(each.getVar())
            && Monotone.ofAggregate(each.getAggregator()) != null) {
          below.add(
              Monotone.substitute(bound, each.getVar(), each.getAggregator().getExprList().get(0)));
        }
      }
    }
    below.removeIf(bound -> !Objects.equals(best, Monotone.ofCondition(bound)));
    return new ScoreBounds(below);
  }

  public ScoreBounds plus(@Nullable ExprList conditions) {
    List<Expr> all = new ArrayList<>(bounds);
    for (Expr condition : Expressions.conjuncts(conditions)) {
      List<Expr> implied =
          condition instanceof E_Equals same
              ? List.of(
                  new E_GreaterThanOrEqual(same.getArg1(), same.getArg2()),
                  new E_LessThanOrEqual(same.getArg1(), same.getArg2()))
              : List.of(condition);
      implied.stream().filter(bound -> Monotone.ofCondition(bound) != null).forEach(all::add);
    }
    return new ScoreBounds(all);
  }

  /** Returns a score below which no row passes. */
  public double floor(Var score) {
    Monotone lower = new Monotone(score, true);
    return bounds.stream()
        .filter(bound -> lower.equals(Monotone.ofCondition(bound)))
        .mapToDouble(bound -> floor(bound, score))
        .max()
        .orElse(0);
  }

  /** Returns a score below which a lower bound surely fails. */
  private static double floor(Expr bound, Var score) {
    if (bound instanceof ExprFunction2 plain && plain.getArg1().isVariable()) {
      double least = Math.max(0, Monotone.constant(plain.getArg2()));
      return fails(bound, score, least)
          ? Math.nextUp(least)
          : fails(bound, score, Math.nextDown(least)) ? least : 0;
    }
    long failing = 0;
    long passing = Double.doubleToLongBits(Double.POSITIVE_INFINITY);
    for (int step = 0; step < HALVINGS; step++) {
      long middle = (failing + passing) >>> 1;
      if (fails(bound, score, Double.longBitsToDouble(middle))) {
        failing = middle;
      } else {
        passing = middle;
      }
    }
    return failing == 0 ? 0 : Math.nextUp(Double.longBitsToDouble(failing));
  }

  private static boolean fails(Expr bound, Var variable, double score) {
    return NodeValue.FALSE.equals(Monotone.at(bound, variable, score));
  }
}
