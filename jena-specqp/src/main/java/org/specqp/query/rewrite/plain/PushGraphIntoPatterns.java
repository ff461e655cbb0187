package org.specqp.query.rewrite.plain;

import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;

/**
 * Moves GRAPH down to the patterns, so that a ranked group merges its graphs by score, and TDB2 can
 * match quads. It stays around whatever must run in each graph on its own.
 *
 * <pre>
 * (graph ?g (join (ranked …) (bgp …)))  →  (join (ranked … in ?g) (graph ?g (bgp …)))
 * </pre>
 */
public final class PushGraphIntoPatterns {
  private PushGraphIntoPatterns() {}

  public static Op apply(Op op) {
    return op instanceof OpGraph graph
        ? push(graph.getNode(), graph.getSubOp())
        : Operators.map(op, PushGraphIntoPatterns::apply);
  }

  private static Op push(Node name, Op op) {
    if (op instanceof OpRanked ranked
        && !name.equals(ranked.table().score())
        && !name.equals(ranked.table().why())) {
      return new OpRanked(ranked.table().in(name));
    } else if (op instanceof OpJoin join && isSameInEveryGraph(join.getLeft())) {
      return join.copy(join.getLeft(), push(name, join.getRight()));
    } else if (op instanceof OpJoin join && isSameInEveryGraph(join.getRight())) {
      return join.copy(push(name, join.getLeft()), join.getRight());
    }
    return distributes(name, op)
        ? Operators.map(op, child -> push(name, child))
        : new OpGraph(name, apply(op));
  }

  /** Tells whether a condition has the same value inside a GRAPH as around it. */
  static boolean isBlindTo(Node name, Expr condition) {
    return !Expressions.readsGraph(condition) && !Expressions.variables(condition).contains(name);
  }

  private static boolean isSameInEveryGraph(Op op) {
    return op instanceof OpTable;
  }

  private static boolean distributes(Node name, Op op) {
    if (op instanceof OpJoin || op instanceof OpUnion) {
      return true;
    }
    // Below the GRAPH, these would find its variable bound.
    boolean blind = !(name instanceof Var variable && Variables.mentioned(op).contains(variable));
    return (op instanceof OpFilter || op instanceof OpExtend || op instanceof OpLeftJoin)
        && blind
        && Operators.expressions(op).stream().noneMatch(Expressions::readsGraph);
  }
}
