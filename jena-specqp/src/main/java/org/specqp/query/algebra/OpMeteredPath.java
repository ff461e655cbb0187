package org.specqp.query.algebra;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.main.QC;
import org.specqp.query.exec.QueryScope;

/** A property path that pays for the triples that it reads. */
public final class OpMeteredPath extends OpWrapper {
  private final QueryScope scope;

  public OpMeteredPath(OpPath path, QueryScope scope) {
    super("metered", path);
    this.scope = scope;
  }

  @Override
  Op around(Op other) {
    return this;
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return QC.execute(inner, input, scope.meter().watching(execution));
  }
}
