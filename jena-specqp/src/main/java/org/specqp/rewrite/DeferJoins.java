package org.specqp.rewrite;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.specqp.jena.OpDeferredJoin;

/**
 * Lets a query stop before it has read one of Jena's hash joins.
 *
 * <pre>
 * (join A B)  →  (deferred (join A B))
 * </pre>
 */
public final class DeferJoins extends TransformCopy {
  private DeferJoins() {}

  public static Op apply(Op op) {
    return Transformer.transformSkipService(new DeferJoins(), op);
  }

  @Override
  public Op transform(OpJoin join, Op left, Op right) {
    return new OpDeferredJoin(join.copy(left, right));
  }

  /** A table is joined with its input. */
  @Override
  public Op transform(OpTable table) {
    return table.isJoinIdentity() ? table : new OpDeferredJoin(table);
  }

  @Override
  public Op transform(OpLeftJoin join, Op left, Op right) {
    return new OpDeferredJoin(join.copy(left, right));
  }
}
