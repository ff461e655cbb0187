package org.specqp.query.rewrite.order;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.E_Add;
import org.apache.jena.sparql.expr.E_Divide;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_GreaterThan;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_Multiply;
import org.apache.jena.sparql.expr.E_NumCeiling;
import org.apache.jena.sparql.expr.E_NumFloor;
import org.apache.jena.sparql.expr.E_NumRound;
import org.apache.jena.sparql.expr.E_Subtract;
import org.apache.jena.sparql.expr.E_UnaryMinus;
import org.apache.jena.sparql.expr.E_UnaryPlus;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunction1;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprLib;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.AggMax;
import org.apache.jena.sparql.expr.aggregate.AggMaxDistinct;
import org.apache.jena.sparql.expr.aggregate.AggMin;
import org.apache.jena.sparql.expr.aggregate.AggMinDistinct;
import org.apache.jena.sparql.expr.aggregate.AggSample;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.function.FunctionEnvBase;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.Variables;

/**
 * An expression that only rises, or only falls, with one variable, and has a value for any score.
 *
 * @param rises false if it falls; either way it may stay level, as rounding does
 */
record Monotone(Var source, boolean rises) {
  private static final Set<String> CASTS =
      Set.of(XSD.xdouble.getURI(), XSD.xfloat.getURI(), XSD.decimal.getURI(), XSD.integer.getURI());

  private static final Set<String> ROUNDINGS =
      Stream.of("round", "round-half-to-even", "floor", "ceiling")
          .map(name -> ARQConstants.fnPrefix + name)
          .collect(Collectors.toUnmodifiableSet());

  /** Returns null for any other expression. */
  static @Nullable Monotone of(Expr expression) {
    if (expression.isVariable()) {
      return new Monotone(expression.asVar(), true);
    }
    if (expression instanceof E_NumRound
        || expression instanceof E_NumFloor
        || expression instanceof E_NumCeiling
        || expression instanceof E_UnaryPlus) {
      return of(((ExprFunction1) expression).getArg());
    } else if (expression instanceof E_UnaryMinus minus) {
      return signed(of(minus.getArg()), -1);
    } else if (isCast(expression) || isRounding(expression)) {
      return of(((E_Function) expression).getArg(1));
    }
    if (!(expression instanceof ExprFunction2 binary)) {
      return null;
    }
    double left = constant(binary.getArg1());
    double right = constant(binary.getArg2());
    if (Double.isNaN(left) == Double.isNaN(right)) {
      return null;
    }
    Monotone part = of(Double.isNaN(left) ? binary.getArg1() : binary.getArg2());
    if (binary instanceof E_Add) {
      return part;
    } else if (binary instanceof E_Subtract) {
      return signed(part, Double.isNaN(left) ? 1 : -1);
    } else if (binary instanceof E_Multiply) {
      return signed(part, Double.isNaN(left) ? right : left);
    }
    return binary instanceof E_Divide && Double.isNaN(left) ? signed(part, right) : null;
  }

  /**
   * Returns how a sort key follows a variable, with the rows that come first taken as the highest.
   */
  static @Nullable Monotone of(SortCondition key) {
    return signed(of(key.getExpression()), key.getDirection() == Query.ORDER_DESCENDING ? 1 : -1);
  }

  /** Returns how a comparison with a number follows a variable: it rises if it is a lower bound. */
  static @Nullable Monotone ofCondition(Expr condition) {
    if (condition instanceof E_LogicalNot not) {
      return signed(ofCondition(not.getArg()), -1);
    }
    int sign =
        condition instanceof E_GreaterThan || condition instanceof E_GreaterThanOrEqual
            ? 1
            : condition instanceof E_LessThan || condition instanceof E_LessThanOrEqual ? -1 : 0;
    if (sign == 0) {
      return null;
    }
    ExprFunction2 comparison = (ExprFunction2) condition;
    if (!Double.isNaN(constant(comparison.getArg2()))) {
      return signed(of(comparison.getArg1()), sign);
    }
    return Double.isNaN(constant(comparison.getArg1()))
        ? null
        : signed(of(comparison.getArg2()), -sign);
  }

  /**
   * Returns the variable whose highest value gives a grouping all its aggregates, if one does. A
   * SAMPLE can be that row's too.
   */
  static @Nullable Monotone ofAggregates(OpGroup group) {
    Monotone found = null;
    for (ExprAggregator each : group.getAggregators()) {
      Aggregator aggregator = each.getAggregator();
      if (aggregator instanceof AggSample
          && aggregator.getExprList().get(0).isVariable()
          && Variables.isBoundAlike(
              aggregator.getExprList().get(0).asVar(),
              group.getSubOp(),
              Variables.plainKeys(group))) {
        continue;
      }
      Monotone best = ofAggregate(aggregator);
      if (best == null || (found != null && !found.equals(best))) {
        return null;
      }
      found = best;
    }
    return found;
  }

  /**
   * Returns which rows decide a MAX or a MIN: it rises if those with the highest value of the
   * variable do.
   */
  static @Nullable Monotone ofAggregate(Aggregator aggregator) {
    int sign =
        aggregator instanceof AggMax || aggregator instanceof AggMaxDistinct
            ? 1
            : aggregator instanceof AggMin || aggregator instanceof AggMinDistinct ? -1 : 0;
    return sign == 0 ? null : signed(of(aggregator.getExprList().get(0)), sign);
  }

  private static boolean isCast(Expr expression) {
    return expression instanceof E_Function call
        && CASTS.contains(call.getFunctionIRI())
        && call.numArgs() == 1;
  }

  private static boolean isRounding(Expr expression) {
    return expression instanceof E_Function call
        && ROUNDINGS.contains(call.getFunctionIRI())
        && (call.numArgs() == 1
            || (call.numArgs() == 2
                && call.getFunctionIRI().contains("round")
                && call.getArg(2).isConstant()
                && call.getArg(2).getConstant().isInteger()));
  }

  private static @Nullable Monotone signed(@Nullable Monotone part, double factor) {
    return part == null || factor == 0 ? null : new Monotone(part.source, part.rises == factor > 0);
  }

  /** Returns the value of a number or of arithmetic on numbers, or NaN unless that is finite. */
  static double constant(Expr expression) {
    if (Expressions.any(
        expression,
        part ->
            !(part.isConstant()
                || isCast(part)
                || part instanceof E_Add
                || part instanceof E_Subtract
                || part instanceof E_Multiply
                || part instanceof E_Divide
                || part instanceof E_UnaryMinus))) {
      return Double.NaN;
    }
    NodeValue value = evaluate(expression, BindingFactory.empty());
    return value != null && value.isNumber() && Double.isFinite(value.getDouble())
        ? value.getDouble()
        : Double.NaN;
  }

  /** Returns the value of an expression in one variable for a score, or null for an error. */
  static @Nullable NodeValue at(Expr expression, Var variable, double score) {
    return evaluate(
        expression, BindingFactory.binding(variable, NodeValue.makeDouble(score).asNode()));
  }

  private static @Nullable NodeValue evaluate(Expr expression, Binding row) {
    try {
      return ExprLib.evalOrNull(expression, row, new FunctionEnvBase());
    } catch (NumberFormatException infinite) {
      // Jena rounds by way of a BigDecimal.
      return null;
    }
  }

  /** Returns an expression with a variable's definition in its place. */
  static Expr substitute(Expr expression, Var variable, Expr definition) {
    return Expressions.bottomUp(
        expression, part -> part.isVariable() && part.asVar().equals(variable) ? definition : part);
  }
}
