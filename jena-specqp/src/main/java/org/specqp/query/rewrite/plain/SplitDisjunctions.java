package org.specqp.query.rewrite.plain;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Coalesce;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.specqp.query.algebra.Equality;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;

/**
 * Runs plain patterns once for each side of a {@code ||} whose sides fix different variables, so
 * that both can be looked up.
 *
 * <pre>
 * (filter (|| a b) (bgp P))  →  (union (filter a (bgp P)) (filter (b, and not a) (bgp P)))
 * </pre>
 */
public final class SplitDisjunctions {
  private SplitDisjunctions() {}

  public static Op apply(Op op) {
    return Operators.bottomUp(
        op,
        each ->
            each instanceof OpFilter filter
                    && filter.getSubOp() instanceof OpBGP patterns
                    && Operators.isStable(filter)
                ? split(Operators.expressions(filter), patterns)
                : each);
  }

  private static Op split(List<Expr> conditions, OpBGP patterns) {
    Set<Var> variables = Variables.possible(patterns);
    for (Expr condition : fixOne(conditions, variables) ? List.<Expr>of() : conditions) {
      if (condition instanceof E_LogicalOr either && eachSideFixesOne(either, variables)) {
        List<Expr> first = new ArrayList<>(conditions);
        first.remove(either);
        List<Expr> second = new ArrayList<>(first);
        first.add(either.getArg1());
        second.add(either.getArg2());
        // A row for which the first side is an error belongs to the second.
        second.add(
            new E_Coalesce(
                new ExprList(List.of(new E_LogicalNot(either.getArg1()), NodeValue.TRUE))));
        return new OpUnion(split(first, patterns), split(second, patterns));
      }
    }
    return Operators.filter(conditions, patterns);
  }

  private static boolean eachSideFixesOne(Expr condition, Set<Var> variables) {
    return condition instanceof E_LogicalOr either
        ? eachSideFixesOne(either.getArg1(), variables)
            && eachSideFixesOne(either.getArg2(), variables)
        : fixOne(List.of(condition), variables);
  }

  private static boolean fixOne(List<Expr> conditions, Set<Var> variables) {
    return variables.stream()
        .anyMatch(variable -> Equality.of(conditions, variable, Set.of()) != null);
  }
}
