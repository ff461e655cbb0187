package org.specqp.query.rewrite.order;

import java.util.List;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.specqp.query.algebra.OpBestFirst;
import org.specqp.query.algebra.Operators;
import org.specqp.query.exec.QueryScope;

/**
 * Replaces a sort whose first key follows a score, where the rows can be made to come that way. Any
 * other sort stays, and reads all the answers.
 *
 * <pre>
 * (order ((desc (/ ?s 2))) (ranked ?s …))  →  (best-first (ranked ?s …))
 * </pre>
 */
public final class ReplaceSortByScoreOrder {
  private ReplaceSortByScoreOrder() {}

  public static Op apply(Op op, QueryScope scope) {
    return Operators.bottomUp(
        op, each -> each instanceof OpOrder sort ? replace(sort, scope) : each);
  }

  private static Op replace(OpOrder sort, QueryScope scope) {
    List<SortCondition> keys = sort.getConditions();
    ScoreOrder order = new ScoreOrder(scope);
    Op rows = order.of(sort.getSubOp(), keys.get(0));
    if (rows == null) {
      return sort;
    }
    if (!order.isByScoreItself()) {
      rows = order.note(rows, "the order of the query follows the score, and needs no sort");
    }
    if (keys.size() > 1) {
      rows =
          order.note(
              rows, "a further sort key needs every answer that ties with the last one returned");
    }
    return new OpBestFirst(new OpOrder(rows, keys), order.isByScoreItself(), Long.MAX_VALUE, scope);
  }
}
