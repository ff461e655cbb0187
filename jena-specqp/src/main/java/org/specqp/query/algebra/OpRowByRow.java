package org.specqp.query.algebra;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.iterator.QueryIterDefaulting;
import org.apache.jena.sparql.engine.main.QC;

/** A LATERAL, or an OPTIONAL as a conditional: runs the right side for each row of the left. */
public final class OpRowByRow extends OpWrapper {
  public OpRowByRow(Op2 join) {
    super("row-by-row", join);
  }

  @Override
  Op around(Op other) {
    return new OpRowByRow((Op2) other);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    Op2 join = (Op2) inner;
    return OpPerRow.eachRow(
        QC.execute(join.getLeft(), input, execution),
        row -> {
          QueryIterator rows = OpPerRow.execute(join.getRight(), row, execution);
          return join instanceof OpConditional
              ? new QueryIterDefaulting(rows, row, execution)
              : rows;
        },
        execution);
  }
}
