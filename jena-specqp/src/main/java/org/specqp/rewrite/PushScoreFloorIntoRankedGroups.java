package org.specqp.rewrite;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpUnion;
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
import org.specqp.algebra.Expressions;
import org.specqp.algebra.OpRanked;
import org.specqp.algebra.Operators;

/**
 * Makes a lower bound on the score a floor for the join, which stops there. The condition stays.
 *
 * <pre>
 * (filter (> (* ?s 2) 3) (ranked ?s …))  →  (filter (> (* ?s 2) 3) (ranked ?s … down to 1.5))
 * </pre>
 */
public final class PushScoreFloorIntoRankedGroups {
  private PushScoreFloorIntoRankedGroups() {}

  /** Halving the doubles this often finds a floor to three digits. */
  private static final int HALVINGS = 22;

  public static Op apply(Op op) {
    return push(op, List.of());
  }

  /** Takes comparisons that every useful row passes, each of one variable. */
  private static Op push(Op op, List<Expr> bounds) {
    if (op instanceof OpRanked ranked) {
      return withFloor(ranked, bounds);
    } else if (op instanceof Op2 binary && !(op instanceof OpUnion || op instanceof OpJoin)) {
      List<Expr> own =
          op instanceof OpLeftJoin optional ? plus(List.of(), optional.getExprs()) : List.of();
      return binary.copy(push(binary.getLeft(), bounds), push(binary.getRight(), own));
    }
    List<Expr> below = through(op, bounds);
    return Operators.map(op, child -> push(child, below));
  }

  private static List<Expr> through(Op op, List<Expr> bounds) {
    if (op instanceof OpFilter filter) {
      return plus(bounds, filter.getExprs());
    } else if (bounds.isEmpty() || op instanceof OpSlice) {
      return List.of();
    } else if (op instanceof OpProject select) {
      return bounds.stream()
          .filter(bound -> select.getVars().containsAll(Expressions.variables(bound)))
          .toList();
    } else if (op instanceof OpGroup group) {
      return throughBest(group, bounds);
    }
    List<Expr> changed = new ArrayList<>(bounds);
    if (op instanceof OpExtend bind) {
      bind.getVarExprList()
          .forEachExpr(
              (variable, value) -> {
                if (Monotone.of(value) != null) {
                  changed.replaceAll(bound -> Monotone.substitute(bound, variable, value));
                }
              });
    }
    return changed;
  }

  /** A bound on a MAX holds for the one row that matters, if nothing else is aggregated. */
  private static List<Expr> throughBest(OpGroup group, List<Expr> bounds) {
    Monotone best = Monotone.ofAggregates(group);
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
    return below;
  }

  private static List<Expr> plus(List<Expr> bounds, @Nullable ExprList conditions) {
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
    return all;
  }

  private static Op withFloor(OpRanked ranked, List<Expr> bounds) {
    Monotone lower = new Monotone(ranked.table().score(), true);
    double floor =
        bounds.stream()
            .filter(bound -> lower.equals(Monotone.ofCondition(bound)))
            .mapToDouble(bound -> floor(bound, lower.source()))
            .max()
            .orElse(0);
    if (floor == 0) {
      return ranked;
    }
    ranked
        .table()
        .group()
        .note(
            () ->
                String.format(
                    Locale.ROOT,
                    "the join stops below the score %.3g, which a condition asks for",
                    floor));
    return ranked.demanding(demand -> demand.atLeast(floor));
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
