package org.specqp.rewrite;

import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprVar;
import org.specqp.algebra.ExistsCall;
import org.specqp.algebra.Expressions;
import org.specqp.algebra.Operators;
import org.specqp.algebra.Variables;

/**
 * Gives the rows of a join's left side to its right side as input, wherever that changes no row.
 *
 * <pre>
 * (join A B)        →  (sequence A B)
 * (leftjoin A B c)  →  (conditional A (filter c B))
 * </pre>
 */
public final class FeedJoins {
  private FeedJoins() {}

  public static Op apply(Op op) {
    return feed(op, Set.of());
  }

  /** Takes the variables that a join has put into the operator's input. */
  private static Op feed(Op op, Set<Var> given) {
    if (op instanceof OpPath path) {
      return guarded(path, given);
    }
    if (op instanceof OpJoin join
        && join.getRight() instanceof OpTable values
        && !Operators.ranks(join.getLeft())
        && !Operators.dependsOnItsPlace(join.getLeft())
        && !(join.getLeft() instanceof OpTable)
        && Feeding.isSafe(join.getLeft(), SetUtils.union(given, Variables.possible(values)))) {
      return feed(OpJoin.create(values, join.getLeft()), given);
    }
    if (op instanceof OpJoin || op instanceof OpLeftJoin) {
      Op2 join = (Op2) op;
      Set<Var> both = SetUtils.union(given, Variables.possible(join.getLeft()));
      if (Feeding.isSafe(join.getRight(), both)) {
        Op left = feed(join.getLeft(), given);
        Op right = feed(join.getRight(), both);
        return join instanceof OpLeftJoin optional
            ? new OpConditional(
                left, Operators.filter(Expressions.conjuncts(optional.getExprs()), right))
            : OpSequence.create().copy(List.of(left, right));
      }
    }
    Set<Var> seen =
        op instanceof OpProject select
            ? SetUtils.intersection(given, Set.copyOf(select.getVars()))
            : given;
    return Operators.map(op, child -> feed(child, seen));
  }

  /**
   * A path of no length leads from any given term to itself, but between variables only from those
   * of the graph.
   */
  private static Op guarded(OpPath path, Set<Var> given) {
    if (path.getTriplePath().getSubject() instanceof Var from
        && path.getTriplePath().getObject() instanceof Var to
        && Selectors.mayHaveNoLength(path.getTriplePath().getPath())
        && (given.contains(from) || given.contains(to))) {
      Op asSubject =
          new OpBGP(
              BasicPattern.wrap(
                  List.of(Triple.create(from, Var.alloc(".predicate"), Var.alloc(".end")))));
      Op asObject =
          new OpBGP(
              BasicPattern.wrap(
                  List.of(Triple.create(Var.alloc(".end"), Var.alloc(".predicate"), from))));
      Expr moved = new E_LogicalNot(new E_SameTerm(new ExprVar(from), new ExprVar(to)));
      return Operators.filter(
          List.of(new E_LogicalOr(moved, ExistsCall.of(new OpUnion(asSubject, asObject)))), path);
    }
    return path;
  }
}
