package org.specqp.query.rewrite.plain;

import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Bound;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction1;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;

/**
 * Makes a join of an OPTIONAL whose unmatched rows a condition rejects, so that it can select.
 *
 * <pre>
 * (filter (contains ?name "a") (leftjoin A (bgp (?x :name ?name))))  →  (filter … (join A (bgp …)))
 * </pre>
 */
public final class ReplaceOptionalByJoin {
  private ReplaceOptionalByJoin() {}

  /** The operator must get no outer row, which could bind what the OPTIONAL does not. */
  public static Op apply(Op op) {
    if (op instanceof OpLateral lateral) {
      return lateral.copy(apply(lateral.getLeft()), lateral.getRight());
    }
    Op rows = Operators.map(op, ReplaceOptionalByJoin::apply);
    if (!(rows instanceof OpFilter filter)) {
      return rows;
    }
    Set<Var> needed = new HashSet<>();
    Expressions.conjuncts(filter.getExprs()).stream()
        .filter(ReplaceOptionalByJoin::needsItsVariables)
        .forEach(condition -> needed.addAll(Expressions.variables(condition)));
    return Operators.map(filter, below -> require(below, needed));
  }

  /** Tells whether a condition fails as soon as one of its variables is unbound. */
  private static boolean needsItsVariables(Expr condition) {
    return condition instanceof E_Bound
        || !Expressions.any(
            condition,
            part ->
                part instanceof E_Bound
                    || part instanceof E_LogicalOr
                    || part instanceof E_LogicalAnd
                    || !(part.isVariable()
                        || part.isConstant()
                        || part instanceof ExprFunction1
                        || part instanceof ExprFunction2
                        || part instanceof E_Regex));
  }

  private static Op require(Op op, Set<Var> needed) {
    if (op instanceof OpExtend) {
      return Operators.map(op, below -> require(below, needed));
    }
    if (!(op instanceof OpLeftJoin optional)) {
      return op;
    }
    Set<Var> own = Variables.possible(optional.getRight());
    Set<Var> fromLeft = SetUtils.difference(needed, own);
    own.removeAll(Variables.possible(optional.getLeft()));
    Op left = require(optional.getLeft(), fromLeft);
    return Collections.disjoint(own, needed) || Operators.dependsOnItsPlace(optional)
        ? optional.copy(left, optional.getRight())
        : Operators.filter(
            Expressions.conjuncts(optional.getExprs()), OpJoin.create(left, optional.getRight()));
  }
}
