package org.specqp.query.exec;

import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.expr.E_Add;
import org.apache.jena.sparql.expr.E_Divide;
import org.apache.jena.sparql.expr.E_Multiply;
import org.apache.jena.sparql.expr.E_Subtract;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction2;

/**
 * Arithmetic in a sort key, in doubles: enough to tell that most rows cannot be among the first,
 * without making a term.
 */
final class RoughKey {
  /** Covers arithmetic in {@code xsd:float}. */
  private static final double ERROR = 1e-5;

  private RoughKey() {}

  /** Tells whether a row's key is surely a number, and on the far side of a limit. */
  static boolean comesAfter(AnswerRow row, SortCondition key, double limit) {
    double value = evaluate(key.getExpression(), row, false);
    double slack = ERROR * (evaluate(key.getExpression(), row, true) + Math.abs(limit));
    return key.getDirection() == Query.ORDER_DESCENDING
        ? value + slack < limit
        : value - slack > limit;
  }

  /** Returns the value, or else the size of what went into it; NaN if that is not known. */
  private static double evaluate(Expr expression, AnswerRow row, boolean size) {
    if (!(expression instanceof ExprFunction2 binary)) {
      double value =
          expression.isVariable()
              ? row.number(expression.asVar())
              : expression.isConstant() && expression.getConstant().isNumber()
                  ? expression.getConstant().getDouble()
                  : Double.NaN;
      return size ? Math.abs(value) : value;
    }
    double left = evaluate(binary.getArg1(), row, size);
    double right = evaluate(binary.getArg2(), row, size);
    if (binary instanceof E_Add || binary instanceof E_Subtract) {
      return size || binary instanceof E_Add ? left + right : left - right;
    } else if (binary instanceof E_Multiply) {
      return left * right;
    }
    // A divisor that is itself a difference may have lost all its digits.
    return binary instanceof E_Divide && !binary.getArg2().isFunction() ? left / right : Double.NaN;
  }
}
