package org.specqp.query.rewrite.plain;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Add;
import org.apache.jena.sparql.expr.E_Divide;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_GreaterThan;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.E_Multiply;
import org.apache.jena.sparql.expr.E_Subtract;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.NodeValue;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;

/**
 * Puts a number in the place of a variable that can have no other value, in sums, products and
 * comparisons. So a parameter in VALUES or BIND serves the later steps as a constant does.
 *
 * <pre>
 * (filter (> ?s ?min) (join (table (?min) (1.5)) A))  →  (filter (> ?s 1.5) (join (table …) A))
 * </pre>
 */
public final class InlineNumbers {
  private static final Set<Class<? extends Expr>> ON_VALUES =
      Set.of(
          E_Add.class,
          E_Subtract.class,
          E_Multiply.class,
          E_Divide.class,
          E_GreaterThan.class,
          E_GreaterThanOrEqual.class,
          E_LessThan.class,
          E_LessThanOrEqual.class,
          E_Equals.class);

  private InlineNumbers() {}

  public static Op apply(Op op) {
    return Operators.bottomUp(
        op,
        each -> {
          Map<Var, Expr> known =
              each instanceof OpFilter
                      || each instanceof OpExtend
                      || each instanceof OpOrder
                      || each instanceof OpGroup
                  ? numbers(((Op1) each).getSubOp())
                  : Map.of();
          return known.isEmpty()
              ? each
              : Operators.mapExpressions(
                  each,
                  expression -> Expressions.bottomUp(expression, part -> inline(part, known)));
        });
  }

  private static Expr inline(Expr part, Map<Var, Expr> known) {
    UnaryOperator<Expr> value =
        operand -> operand.isVariable() ? known.getOrDefault(operand.asVar(), operand) : operand;
    return part instanceof ExprFunction2 binary && ON_VALUES.contains(part.getClass())
        ? binary.copy(value.apply(binary.getArg1()), value.apply(binary.getArg2()))
        : part;
  }

  /** Returns the variables that have one and the same number in every row. */
  private static Map<Var, Expr> numbers(Op op) {
    Map<Var, Expr> known = new HashMap<>(0);
    if (op instanceof OpTable) {
      AllowedValues.ofTable(op)
          .forEach(
              (variable, values) -> {
                if (values.size() == 1) {
                  known.put(variable, NodeValue.makeNode(values.iterator().next()));
                }
              });
    } else if (op instanceof OpExtend bind) {
      known.putAll(numbers(bind.getSubOp()));
      known.putAll(bind.getVarExprList().getExprs());
    } else if (op instanceof OpFilter || op instanceof OpOrder) {
      return numbers(((Op1) op).getSubOp());
    } else if (op instanceof OpJoin || op instanceof OpLeftJoin || op instanceof OpMinus) {
      Op2 both = (Op2) op;
      known.putAll(apartFrom(both.getLeft(), both.getRight()));
      known.putAll(op instanceof OpJoin ? apartFrom(both.getRight(), both.getLeft()) : Map.of());
    }
    known.values().removeIf(value -> !value.isConstant() || !value.getConstant().isNumber());
    return known;
  }

  /** A pattern may match a number by its value, and give it another type. */
  private static Map<Var, Expr> apartFrom(Op side, Op other) {
    Map<Var, Expr> known = numbers(side);
    if (!known.isEmpty()) {
      known.keySet().removeAll(Variables.possible(other));
    }
    return known;
  }
}
