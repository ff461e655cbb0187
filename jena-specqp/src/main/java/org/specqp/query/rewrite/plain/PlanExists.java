package org.specqp.query.rewrite.plain;

import java.util.function.UnaryOperator;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.expr.Expr;
import org.specqp.query.algebra.ExistsCall;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.Operators;

/**
 * Plans the pattern of each EXISTS, once.
 *
 * <pre>
 * (filter (exists A) B)  →  (filter (exists, run by the plan of A) B)
 * </pre>
 */
public final class PlanExists {
  private PlanExists() {}

  public static Op apply(Op op, UnaryOperator<Op> planner) {
    UnaryOperator<Expr> plan =
        expression ->
            Expressions.bottomUp(
                expression,
                part -> part instanceof ExistsCall exists ? exists.plannedBy(planner) : part);
    return Operators.bottomUp(
        op,
        each ->
            Operators.expressions(each).stream().anyMatch(Expressions::readsGraph)
                ? Operators.mapExpressions(each, plan)
                : each);
  }
}
