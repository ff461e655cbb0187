package org.specqp.algebra;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterConvert;
import org.apache.jena.sparql.engine.main.QC;
import org.specqp.jena.OpWrapper;

/**
 * Copies rows that are about to be held. Jena's projected row is a view, which would keep the
 * columns that it hides in memory too, where no charge covers them.
 */
public final class OpDetachRows extends OpWrapper {
  public OpDetachRows(Op rows) {
    super("detached", rows);
  }

  @Override
  protected Op around(Op other) {
    return new OpDetachRows(other);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new QueryIterConvert(
        QC.execute(inner, input, execution), BindingFactory::copy, execution);
  }
}
