package org.specqp.rewrite;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpQuadPattern;
import org.specqp.algebra.Operators;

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
    return Operators.bottomUp(
        op,
        each ->
            each instanceof OpGraph graph
                    && graph.getSubOp() instanceof OpBGP patterns
                    && !patterns.getPattern().isEmpty()
                ? new OpQuadPattern(graph.getNode(), patterns.getPattern())
                : each);
  }
}
