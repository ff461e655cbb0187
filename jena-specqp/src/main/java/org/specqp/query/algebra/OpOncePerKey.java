package org.specqp.query.algebra;

import java.util.Collection;
import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpLabel;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.main.QC;

/**
 * The right side of a hash join that runs once for each value of some keys, in place of once in
 * all. So each of its rows is made once, with one value of a {@code BNODE()} or a {@code RAND()}.
 */
public final class OpOncePerKey extends OpWrapper {
  private final List<Var> keys;

  public OpOncePerKey(Op rows, Collection<Var> keys) {
    super("once-per-key", OpLabel.create(keys.toString(), rows));
    this.keys = List.copyOf(keys);
  }

  List<Var> keys() {
    return keys;
  }

  @Override
  Op around(Op other) {
    return new OpOncePerKey(((Op1) other).getSubOp(), keys);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return QC.execute(inner, input, execution);
  }
}
