package org.specqp.rewrite;

import java.util.List;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpTopN;
import org.jspecify.annotations.Nullable;
import org.specqp.algebra.OpBestFirst;
import org.specqp.exec.QueryScope;
import org.specqp.plan.Limit;

/**
 * Replaces a sort by falling score where the rows can be made to come that way. Any other sort
 * stays, and reads all the answers.
 *
 * <pre>
 * (order ((desc ?s)) (ranked ?s …))  →  (best-first (ranked ?s …))
 * </pre>
 */
public final class ReplaceSortByScoreOrder extends TransformCopy {
  private final QueryScope scope;

  private ReplaceSortByScoreOrder(QueryScope scope) {
    this.scope = scope;
  }

  public static Op apply(Op op, QueryScope scope) {
    return Transformer.transformSkipService(new ReplaceSortByScoreOrder(scope), op);
  }

  @Override
  public Op transform(OpOrder order, Op rows) {
    Op lazy = bestFirst(order.getConditions(), rows);
    return lazy != null ? lazy : super.transform(order, rows);
  }

  @Override
  public Op transform(OpTopN top, Op rows) {
    Op lazy = bestFirst(top.getConditions(), rows);
    return lazy != null
        ? PushLimitIntoRankedGroups.limit(lazy, new Limit(top.getLimit(), false))
        : super.transform(top, rows);
  }

  private @Nullable Op bestFirst(List<SortCondition> keys, Op rows) {
    SortCondition first = keys.get(0);
    if (first.getDirection() != Query.ORDER_DESCENDING || !first.getExpression().isVariable()) {
      return null;
    }
    Op ordered = new ScoreOrder(scope).of(rows, first.getExpression().asVar());
    return ordered == null ? null : new OpBestFirst(ordered, keys, Long.MAX_VALUE, scope);
  }
}
