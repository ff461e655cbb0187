package org.specqp.rewrite;

import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.util.Context;
import org.specqp.algebra.OpChargeGroups;
import org.specqp.algebra.OpChargeRows;
import org.specqp.algebra.OpDetachRows;
import org.specqp.exec.QueryScope;

/**
 * Charges the query for what Jena's own operators hold in memory, since relaxation can give them
 * far more rows than the query's author expects.
 *
 * <pre>
 * (order A)  →  (order (charged (detached A)))
 * </pre>
 */
public final class ChargeHeldRows extends TransformCopy {
  private final QueryScope scope;

  /** Whether Jena moves large sorts and DISTINCTs to disk. */
  private final boolean spills;

  private ChargeHeldRows(QueryScope scope, Context context) {
    this.scope = scope;
    this.spills = context.getLong(ARQ.spillToDiskThreshold, -1) >= 0;
  }

  public static Op apply(Op op, QueryScope scope, Context context) {
    return Transformer.transformSkipService(new ChargeHeldRows(scope, context), op);
  }

  @Override
  public Op transform(OpOrder order, Op rows) {
    return order.copy(spills ? rows : held(rows));
  }

  @Override
  public Op transform(OpDistinct distinct, Op rows) {
    return spills
        ? distinct.copy(rows)
        : new OpChargeRows(distinct.copy(new OpDetachRows(rows)), scope);
  }

  @Override
  public Op transform(OpGroup group, Op rows) {
    return new OpChargeGroups(group.copy(rows), scope);
  }

  @Override
  public Op transform(OpJoin join, Op left, Op right) {
    return join.copy(held(left), right);
  }

  @Override
  public Op transform(OpLeftJoin join, Op left, Op right) {
    return join.copy(left, held(right));
  }

  @Override
  public Op transform(OpMinus minus, Op left, Op right) {
    return minus.copy(left, held(right));
  }

  private Op held(Op rows) {
    return new OpChargeRows(new OpDetachRows(rows), scope);
  }
}
