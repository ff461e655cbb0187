package org.specqp.query.algebra;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIterRoot;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionEnv;
import org.specqp.SpecQPException;
import org.specqp.jena.FailureInFilter;

/**
 * EXISTS, as a function of the variables that its pattern mentions. The pattern is planned on its
 * own, once, and runs with the row as its input. Jena's EXISTS copies its pattern twice at each
 * level of nesting, and keeps a syntax that our operators do not have.
 */
public final class ExistsCall extends ExprFunctionN {
  private final Op pattern;
  private final Op plan;
  private final boolean stable;

  private ExistsCall(Op pattern, Op plan, boolean stable, ExprList variables) {
    super("exists", variables);
    this.pattern = pattern;
    this.plan = plan;
    this.stable = stable;
  }

  public static ExistsCall of(Op pattern) {
    ExprList variables = new ExprList();
    Variables.mentioned(pattern).forEach(variable -> variables.add(new ExprVar(variable)));
    return new ExistsCall(pattern, pattern, Operators.isStable(pattern), variables);
  }

  /** Returns the pattern as it was before it was planned. */
  public Op pattern() {
    return pattern;
  }

  public ExistsCall plannedBy(UnaryOperator<Op> planner) {
    return new ExistsCall(pattern, planner.apply(pattern), stable, args);
  }

  boolean isStable() {
    return stable;
  }

  @Override
  protected NodeValue evalSpecial(Binding row, FunctionEnv environment) {
    ExecutionContext execution = ExecutionContext.fromFunctionEnv(environment);
    QueryIterator rows = QueryIterRoot.create(row, execution);
    try {
      rows = QC.execute(plan, rows, execution);
      return NodeValue.booleanReturn(rows.hasNext());
    } catch (SpecQPException e) {
      throw new FailureInFilter(e);
    } finally {
      rows.close();
    }
  }

  @Override
  public NodeValue eval(List<NodeValue> arguments) {
    throw new ExprEvalException("EXISTS needs a row");
  }

  /** The arguments only name variables, whose values come with the row. */
  @Override
  public Expr copy(ExprList arguments) {
    return this;
  }

  @Override
  public boolean equals(Expr other, boolean bySyntax) {
    return other instanceof ExistsCall same && plan.equals(same.plan);
  }
}
