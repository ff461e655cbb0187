package org.specqp.query.rewrite.order;

import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.specqp.query.algebra.Operators;
import org.specqp.query.exec.QueryScope;

/**
 * Gives an aggregate of all rows only the best one, if that is all it needs.
 *
 * <pre>
 * (group () (max ?s) (ranked ?s …))  →  (group () (max ?s) (slice 0 1 (ranked ?s …)))
 * </pre>
 */
public final class StopAtBestScore {
  private StopAtBestScore() {}

  public static Op apply(Op op, QueryScope scope) {
    return Operators.bottomUp(
        op, each -> each instanceof OpGroup group ? stop(group, scope) : each);
  }

  private static Op stop(OpGroup group, QueryScope scope) {
    Monotone best = group.getGroupVars().isEmpty() ? Monotone.ofAggregates(group) : null;
    ScoreOrder order = new ScoreOrder(scope);
    Op rows =
        best == null || !order.hasEveryValue(group)
            ? null
            : order.of(
                group.getSubOp(),
                new SortCondition(
                    best.source(), best.rises() ? Query.ORDER_DESCENDING : Query.ORDER_ASCENDING));
    if (rows == null) {
      return group;
    }
    return group.copy(new OpSlice(order.note(rows, "only the best answer is aggregated"), 0, 1));
  }
}
