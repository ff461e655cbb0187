package org.specqp.query.rewrite.order;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.core.VarExprList;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_UnaryMinus;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.aggregate.AggMax;
import org.apache.jena.sparql.expr.aggregate.AggMaxDistinct;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.OpEachGraph;
import org.specqp.query.algebra.OpFirstOfEach;
import org.specqp.query.algebra.OpHashJoin;
import org.specqp.query.algebra.OpMergeByScore;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.query.exec.Demand;
import org.specqp.query.exec.QueryScope;
import org.specqp.query.exec.RankedGroup;

/**
 * Makes an operator give its rows in the order of a key that follows a score, where it can do so
 * without sorting them.
 *
 * <pre>
 * (join (ranked ?s …) B)               →  a join that streams the ranked side
 * (union (ranked ?s …) (ranked ?s …))  →  a merge of the two by ?s
 * (graph ?g (… (ranked ?s …)))         →  a merge of the graphs by ?s
 * (group (?x) (max ?s) (ranked ?s …))  →  (first-of-each (?x) (ranked ?s …))
 * </pre>
 */
final class ScoreOrder {
  private final QueryScope scope;
  private final List<RankedGroup> groups = new ArrayList<>();
  private boolean byScoreItself = true;

  ScoreOrder(QueryScope scope) {
    this.scope = scope;
  }

  /** Returns an equivalent operator whose rows come in the order of a sort key, or null. */
  @Nullable Op of(Op op, SortCondition key) {
    Monotone direction = Monotone.of(key);
    return direction == null
        ? null
        : inOrder(
            op,
            key.getDirection() == Query.ORDER_DESCENDING
                ? key.getExpression()
                : new E_UnaryMinus(key.getExpression()),
            false);
  }

  /**
   * Tells whether the key turned out to be the score under another name, so that only equal scores
   * tie.
   */
  boolean isByScoreItself() {
    return byScoreItself;
  }

  /** Returns rows in which the groups that were put in order have a remark. */
  Op note(Op rows, String remark) {
    return scope.isExplained()
        ? Operators.bottomUp(
            rows,
            op ->
                op instanceof OpRanked ranked && groups.contains(ranked.table().group())
                    ? ranked.noting(() -> remark)
                    : op)
        : rows;
  }

  /**
   * @param key a monotone expression, by which the rows are to fall
   * @param fed whether it gets many input rows, for each of which some operators start anew
   */
  private @Nullable Op inOrder(Op op, Expr key, boolean fed) {
    Monotone follows = Objects.requireNonNull(Monotone.of(key));
    if (op instanceof OpRanked ranked) {
      return follows.equals(new Monotone(ranked.table().score(), true))
          ? inOrder(ranked, key)
          : null;
    } else if (op instanceof OpExtend bind) {
      return throughBind(bind, key, fed);
    } else if (op instanceof OpFilter) {
      return under((Op1) op, key, fed);
    } else if (op instanceof OpSequence sequence) {
      return inOrder(sequence, key, fed);
    } else if (op instanceof Op2 binary) {
      return inOrder(binary, key, fed);
    } else if (fed) {
      return null;
    } else if (op instanceof OpGroup group) {
      return firstOfEach(group, key);
    } else if (op instanceof OpGraph graph && graph.getNode().isVariable()) {
      Op each =
          follows.rises() && !follows.source().equals(graph.getNode())
              ? under(graph, key, false)
              : null;
      return each == null ? null : new OpEachGraph((OpGraph) each, follows.source(), scope);
    }
    boolean streams =
        op instanceof OpDistinctReduced
            || (op instanceof OpProject select && select.getVars().contains(follows.source()))
            || op instanceof OpGraph;
    return streams ? under((Op1) op, key, false) : null;
  }

  /** A cast fails for the infinite score that an overflow gives, and an error sorts last. */
  private @Nullable Op inOrder(OpRanked ranked, Expr key) {
    double highest = ranked.table().group().highestScore();
    if (!key.isVariable()
        && Expressions.any(key, E_Function.class::isInstance)
        && DoubleStream.of(0, highest)
            .anyMatch(score -> Monotone.at(key, ranked.table().score(), score) == null)) {
      return null;
    }
    byScoreItself &= key.isVariable();
    groups.add(ranked.table().group());
    return ranked.demanding(demand -> demand.in(Demand.Order.BEST_FIRST));
  }

  private @Nullable Op throughBind(OpExtend bind, Expr key, boolean fed) {
    Expr below = key;
    List<Var> assigned = bind.getVarExprList().getVars();
    for (int i = assigned.size() - 1; i >= 0; i--) {
      below =
          Monotone.substitute(
              below, assigned.get(i), bind.getVarExprList().getExpr(assigned.get(i)));
    }
    return Monotone.of(below) == null ? null : under(bind, below, fed);
  }

  private @Nullable Op under(Op1 op, Expr key, boolean fed) {
    Op rows = inOrder(op.getSubOp(), key, fed);
    return rows == null ? null : op.copy(rows);
  }

  /** In rows that come best first, a group's first row has all that its aggregates need. */
  private @Nullable Op firstOfEach(OpGroup group, Expr key) {
    Monotone best = Monotone.ofAggregates(group);
    VarExprList keys = group.getGroupVars();
    if (best == null
        || keys.isEmpty()
        || !keys.getExprs().values().stream().allMatch(Expressions::isStable)
        || !Collections.disjoint(keys.getExprs().keySet(), Variables.possible(group.getSubOp()))) {
      return null;
    }
    Expr below = key;
    for (ExprAggregator each : group.getAggregators()) {
      below = Monotone.substitute(below, each.getVar(), each.getAggregator().getExprList().get(0));
    }
    boolean ofAggregate =
        group.getAggregators().stream()
            .anyMatch(
                each ->
                    Expressions.variables(key).contains(each.getVar())
                        && Monotone.ofAggregate(each.getAggregator()) != null);
    Op rows =
        ofAggregate && best.equals(Monotone.of(below)) && hasEveryValue(group)
            ? inOrder(group.getSubOp(), below, false)
            : null;
    if (rows == null) {
      return null;
    }
    for (Var variable : keys.getVars()) {
      rows =
          keys.hasExpr(variable) ? OpExtend.create(rows, variable, keys.getExpr(variable)) : rows;
    }

    rows = new OpFirstOfEach(rows, keys.getVars(), best.source(), scope);
    for (ExprAggregator each : group.getAggregators()) {
      rows = OpExtend.create(rows, each.getVar(), each.getAggregator().getExprList().get(0));
    }
    byScoreItself = false;
    rows =
        note(
            rows,
            "each group is known by its best answer, so it stops at the last group that is asked for");
    return new OpProject(rows, List.copyOf(Variables.possible(group)));
  }

  /** Tells whether every aggregate follows the score, and fails for none. */
  boolean hasEveryValue(OpGroup group) {
    return group.getAggregators().stream()
        .map(ExprAggregator::getAggregator)
        .filter(each -> Monotone.ofAggregate(each) != null)
        .map(
            each ->
                each instanceof AggMax || each instanceof AggMaxDistinct
                    ? each.getExprList().get(0)
                    : new E_UnaryMinus(each.getExprList().get(0)))
        .allMatch(key -> new ScoreOrder(scope).inOrder(group.getSubOp(), key, false) != null);
  }

  private @Nullable Op inOrder(OpSequence sequence, Expr key, boolean fed) {
    for (int i = 0; i < sequence.size(); i++) {
      Op ordered = inOrder(sequence.get(i), key, fed || i > 0);
      if (ordered != null) {
        List<Op> steps = new ArrayList<>(sequence.getElements());
        steps.set(i, ordered);
        steps.subList(i + 1, steps.size()).replaceAll(ScoreOrder::keepingOrder);
        return sequence.copy(steps);
      }
    }
    return null;
  }

  /** A ranked group and a SERVICE may take their input in batches. */
  private static Op keepingOrder(Op step) {
    return Operators.any(step, part -> part instanceof OpRanked || part instanceof OpService)
        ? OpLateral.create(OpTable.unit(), step)
        : step;
  }

  private @Nullable Op inOrder(Op2 op, Expr key, boolean fed) {
    if (op instanceof OpUnion) {

      Monotone follows = Objects.requireNonNull(Monotone.of(key));
      Op left = fed || !follows.rises() ? null : inOrder(op.getLeft(), key, false);
      Op right = left == null ? null : inOrder(op.getRight(), key, false);
      return left == null || right == null
          ? null
          : new OpMergeByScore(op.copy(left, right), follows.source(), scope);
    }
    Op left = inOrder(op.getLeft(), key, fed);
    if (left != null) {
      return op instanceof OpJoin
          ? new OpHashJoin(op.copy(left, op.getRight()), false, scope)
          : op.copy(left, op.getRight());
    }
    Op right = op instanceof OpJoin ? inOrder(op.getRight(), key, false) : null;
    return right == null ? null : new OpHashJoin(op.copy(op.getLeft(), right), true, scope);
  }
}
