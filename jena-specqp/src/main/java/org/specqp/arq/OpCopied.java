package org.specqp.arq;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterConvert;
import org.apache.jena.sparql.engine.main.QC;

/**
 * Copies rows that are about to be held. Jena's projected row is a view, which would keep the
 * columns that it hides in memory too, where no charge covers them.
 */
final class OpCopied extends OpAround {
  OpCopied(Op rows, QueryScope scope) {
    super("copied", rows, scope);
  }

  @Override
  Op around(Op other) {
    return new OpCopied(other, scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new QueryIterConvert(
        QC.execute(inner, input, execution), BindingFactory::copy, execution);
  }
}
