package org.specqp.query.algebra;

import java.util.Collection;
import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpReduced;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.main.QC;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.QueryIterFirstOfEach;
import org.specqp.query.exec.QueryScope;

/** Passes on the first row for each value of some keys: a DISTINCT that keeps its input's order. */
public final class OpFirstOfEach extends OpWrapper {
  private final List<Var> keys;
  private final @Nullable Var best;
  private final QueryScope scope;

  /**
   * If the rows are in the order of a variable, and that is why the first counts, it is {@code
   * best}.
   */
  public OpFirstOfEach(Op rows, Collection<Var> keys, @Nullable Var best, QueryScope scope) {
    super("first-of-each", OpReduced.create(rows));
    this.keys = List.copyOf(keys);
    this.best = best;
    this.scope = scope;
  }

  public Op rows() {
    return ((Op1) inner).getSubOp();
  }

  public List<Var> keys() {
    return keys;
  }

  public @Nullable Var best() {
    return best;
  }

  @Override
  Op around(Op other) {
    return new OpFirstOfEach(((Op1) other).getSubOp(), keys, best, scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new QueryIterFirstOfEach(
        QC.execute(rows(), input, execution), keys, scope.budget().part(), execution);
  }
}
