package org.specqp.query.algebra;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.main.QC;
import org.specqp.query.exec.QueryIterSorted;
import org.specqp.query.exec.QueryScope;

/** A sort under a LIMIT, which holds only the rows that may be returned. */
public final class OpTopRows extends OpWrapper {
  private final long limit;
  private final boolean distinct;
  private final QueryScope scope;

  /** With {@code distinct}, equal rows count once. */
  public OpTopRows(OpOrder order, long limit, boolean distinct, QueryScope scope) {
    super("top", order);
    this.limit = limit;
    this.distinct = distinct;
    this.scope = scope;
  }

  @Override
  Op around(Op other) {
    return new OpTopRows((OpOrder) other, limit, distinct, scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    OpOrder order = (OpOrder) inner;
    return QueryIterSorted.top(
        QC.execute(order.getSubOp(), input, execution),
        order.getConditions(),
        limit,
        distinct,
        scope.budget().part(),
        execution);
  }
}
