package org.specqp.jena;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.E_Exists;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_NotExists;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprTransformCopy;
import org.apache.jena.sparql.graph.NodeTransform;
import org.apache.jena.sparql.graph.NodeTransformLib;
import org.apache.jena.sparql.syntax.ElementGroup;

/**
 * An EXISTS that is algebra alone. Jena's own keeps its syntax in step whenever it is copied, and
 * cannot derive that from our operators.
 */
public final class AlgebraExists extends E_Exists {
  private AlgebraExists(Op pattern) {
    super(new ElementGroup(), pattern);
  }

  /** Returns an EXISTS or a NOT EXISTS, like the given one, of another pattern. */
  public static Expr like(ExprFunctionOp exists, Op pattern) {
    Expr found = new AlgebraExists(pattern);
    return exists instanceof E_NotExists ? new E_LogicalNot(found) : found;
  }

  /** Replaces each of Jena's, so that later rewrites may put our operators inside. */
  public static Op everywhere(Op op) {
    return Transformer.transformSkipService(
        new TransformCopy(),
        new ExprTransformCopy() {
          @Override
          public Expr transform(ExprFunctionOp exists, ExprList arguments, Op pattern) {
            return like(exists, pattern);
          }
        },
        op);
  }

  @Override
  public Expr copySubstitute(Binding binding) {
    return new AlgebraExists(Substitute.substitute(getGraphPattern(), binding));
  }

  @Override
  public Expr applyNodeTransform(NodeTransform transform) {
    return new AlgebraExists(NodeTransformLib.transform(transform, getGraphPattern()));
  }

  @Override
  public ExprFunctionOp copy(ExprList arguments, Op pattern) {
    return new AlgebraExists(pattern);
  }
}
