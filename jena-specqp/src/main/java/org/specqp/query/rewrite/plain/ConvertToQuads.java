package org.specqp.query.rewrite.plain;

import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpQuadPattern;
import org.apache.jena.sparql.expr.Expr;
import org.specqp.query.algebra.Operators;

/**
 * Lets TDB2 match the patterns of a GRAPH as quads, in all graphs at once.
 *
 * <pre>
 * (graph ?g (bgp …))  →  (quadpattern ?g …)
 * </pre>
 */
public final class ConvertToQuads {
  private ConvertToQuads() {}

  public static Op apply(Op op) {
    return Operators.bottomUp(op, each -> each instanceof OpGraph graph ? convert(graph) : each);
  }

  private static Op convert(OpGraph graph) {
    Op inside = graph.getSubOp();
    List<Expr> conditions = inside instanceof OpFilter ? Operators.expressions(inside) : List.of();
    Op rows = inside instanceof OpFilter filter ? filter.getSubOp() : inside;
    return rows instanceof OpBGP patterns
            && !patterns.getPattern().isEmpty()
            && conditions.stream()
                .allMatch(condition -> PushGraphIntoPatterns.isBlindTo(graph.getNode(), condition))
        ? Operators.filter(conditions, new OpQuadPattern(graph.getNode(), patterns.getPattern()))
        : graph;
  }
}
