package org.specqp.rewrite;

import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.specqp.algebra.OpBestFirst;
import org.specqp.algebra.OpRanked;
import org.specqp.plan.Limit;

/**
 * Tells ranked groups how many answers a LIMIT needs.
 *
 * <pre>
 * (slice 5 10 (best-first (ranked …)))  →  (slice 5 10 (best-first (ranked … with k = 15)))
 * </pre>
 */
public final class PushLimitIntoRankedGroups extends TransformCopy {
  private PushLimitIntoRankedGroups() {}

  public static Op apply(Op op) {
    return Transformer.transformSkipService(new PushLimitIntoRankedGroups(), op);
  }

  @Override
  public Op transform(OpSlice slice, Op rows) {
    long needed = Math.max(0, slice.getStart()) + slice.getLength();
    boolean limited = slice.getLength() != Query.NOLIMIT && needed >= 0;
    return slice.copy(limited ? limit(rows, new Limit(needed, false)) : rows);
  }

  /** Passes a limit down for as long as every row below gives at least one row above. */
  static Op limit(Op op, Limit limit) {
    if (op instanceof OpRanked ranked) {
      return new OpRanked(ranked.table().limitedTo(limit));
    } else if (op instanceof OpBestFirst sorted) {
      Limit below = new Limit(limit.k(), limit.withTies() || sorted.breaksTies());
      return sorted.over(
          limit(sorted.rows(), below), limit.withTies() ? Long.MAX_VALUE : limit.k());
    } else if (op instanceof OpProject
        || op instanceof OpExtend
        || (op instanceof OpGraph graph && !graph.getNode().isVariable())) {
      return ((Op1) op).copy(limit(((Op1) op).getSubOp(), limit));
    } else if (op instanceof OpConditional || op instanceof OpLeftJoin) {
      Op2 optional = (Op2) op;
      return optional.copy(limit(optional.getLeft(), limit), optional.getRight());
    }
    return op;
  }
}
