package org.specqp.query.algebra;

import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprVar;
import org.specqp.query.exec.QueryScope;

/**
 * Binds, in each input row, a variable that an equality ties to it. The condition itself comes
 * later.
 */
public final class OpLookUp extends OpWrapper {
  private final TermLookUp lookUp;

  /** The rows are {@code narrowed} if they give what follows other values too. */
  public OpLookUp(Equality equality, boolean narrowed, QueryScope scope) {
    super(
        "look-up",
        Operators.filter(
            List.of(
                new E_OneOf(
                    new ExprVar(equality.variable()),
                    new ExprList(
                        equality.choices().stream().map(Equality.Choice::value).toList()))),
            OpTable.unit()));
    this.lookUp = new TermLookUp(equality, false, narrowed, scope);
  }

  @Override
  Op around(Op other) {
    return this;
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return lookUp.apply(input, execution);
  }
}
