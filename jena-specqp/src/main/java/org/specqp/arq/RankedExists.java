package org.specqp.arq;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.expr.E_Exists;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.syntax.Element;

/**
 * An EXISTS that keeps its syntax in copies, since Jena cannot derive it from a ranked operator.
 */
final class RankedExists extends E_Exists {
  RankedExists(Element syntax, Op op) {
    super(syntax, op);
  }

  @Override
  protected Expr copy(Element syntax, Op op) {
    return new RankedExists(syntax, op);
  }

  @Override
  public ExprFunctionOp copy(ExprList arguments, Op op) {
    return new RankedExists(getElement(), op);
  }
}
