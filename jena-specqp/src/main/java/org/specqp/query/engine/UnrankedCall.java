package org.specqp.query.engine;

import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.util.Context;
import org.specqp.SQ;
import org.specqp.SpecQPException;

/**
 * What Jena finds if a call of an {@code sq:} function reaches it, where it would leave the value
 * unbound.
 */
final class UnrankedCall implements org.apache.jena.sparql.function.Function {
  @Override
  public void build(String iri, ExprList arguments, Context context) {}

  @Override
  public NodeValue exec(Binding row, ExprList arguments, String iri, FunctionEnv environment) {
    throw new SpecQPException(
        "sq:%s() was not ranked: the query was run as algebra, or by another engine than Spec-QP's. Run it as a query, with QueryExec or QueryExecution, on the ranked dataset."
            .formatted(iri.substring(SQ.NS.length())));
  }
}
