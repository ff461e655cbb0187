package org.specqp.query.rewrite.order;

import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.OpBestFirst;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.OpTopRows;
import org.specqp.query.algebra.Operators;
import org.specqp.query.exec.QueryScope;
import org.specqp.rank.plan.Limit;

/**
 * Tells ranked groups, and the sorts that are left, how many rows a LIMIT needs.
 *
 * <pre>
 * (slice 5 10 (best-first (ranked …)))  →  (slice 5 10 (best-first (ranked … with k = 15)))
 * (slice 5 10 (order A))                →  (slice 5 10 (top 15 A))
 * </pre>
 */
public final class PushLimitIntoRankedGroups {
  private PushLimitIntoRankedGroups() {}

  /** Beyond this, a sort is left to Jena, which can spill it to disk. */
  private static final long MOST_TOP_ROWS = 100_000;

  public static Op apply(Op op, QueryScope scope) {
    return Operators.bottomUp(
        op,
        each -> {
          if (each instanceof OpSlice slice && slice.getLength() != Query.NOLIMIT) {
            long needed = Math.max(0, slice.getStart()) + slice.getLength();
            return needed < 0
                ? each
                : slice.copy(limit(slice.getSubOp(), new Limit(needed, false), scope));
          }
          return each;
        });
  }

  /** Passes a limit down for as long as every row below gives at least one row above. */
  private static Op limit(Op op, Limit limit, QueryScope scope) {
    boolean few = !limit.withTies() && limit.k() <= MOST_TOP_ROWS;
    if (op instanceof OpRanked ranked) {
      return ranked.demanding(demand -> demand.limitedTo(limit));
    } else if (op instanceof OpBestFirst sorted) {
      boolean ties = limit.withTies() || sorted.keys().size() > 1;
      Op rows =
          ties && !sorted.isByScoreItself()
              ? sorted.rows()
              : limit(sorted.rows(), new Limit(limit.k(), ties), scope);
      return sorted.over(rows, limit.withTies() ? Long.MAX_VALUE : limit.k());
    } else if (op instanceof OpOrder sort && few) {
      return top(sort, limit.k(), scope);
    } else if (op instanceof OpDistinctReduced distinct
        && few
        && distinct.getSubOp() instanceof OpProject select
        && select.getSubOp() instanceof OpOrder sort
        && Operators.expressions(sort).stream()
            .allMatch(
                key ->
                    Expressions.isStable(key)
                        && select.getVars().containsAll(Expressions.variables(key)))) {
      return new OpTopRows(
          new OpOrder(select.copy(sort.getSubOp()), sort.getConditions()), limit.k(), true, scope);
    } else if (op instanceof OpProject
        || op instanceof OpExtend
        || (op instanceof OpGraph graph && !graph.getNode().isVariable())) {
      return Operators.map(op, below -> limit(below, limit, scope));
    } else if (op instanceof OpConditional || op instanceof OpLeftJoin) {
      Op2 optional = (Op2) op;
      return optional.copy(limit(optional.getLeft(), limit, scope), optional.getRight());
    }
    if (scope.isExplained() && (op instanceof OpFilter || op instanceof OpSequence)) {
      return Operators.bottomUp(op, PushLimitIntoRankedGroups::noteReadsOn);
    }
    return op;
  }

  private static Op noteReadsOn(Op op) {
    return op instanceof OpRanked ranked
        ? ranked.noting(
            () -> "a later condition or pattern may drop answers, so it reads on until enough pass")
        : op;
  }

  /** Leaves a BIND until its rows have been chosen. */
  private static Op top(OpOrder sort, long rows, QueryScope scope) {
    if (sort.getSubOp() instanceof OpExtend bind && bind.getVarExprList().size() == 1) {
      Var variable = bind.getVarExprList().getVars().get(0);
      Expr value = bind.getVarExprList().getExpr(variable);
      // BOUND and EXISTS would not see a value that is put in the variable's place.
      boolean movable =
          Expressions.isStable(value)
              && Operators.expressions(sort).stream()
                  .allMatch(
                      key -> key.isVariable() || !Expressions.variables(key).contains(variable));
      if (movable) {
        return bind.copy(
            top(
                (OpOrder)
                    Operators.mapExpressions(
                        sort.copy(bind.getSubOp()),
                        key -> Monotone.substitute(key, variable, value)),
                rows,
                scope));
      }
    }
    return new OpTopRows(sort, rows, false, scope);
  }
}
