package org.specqp.query.rewrite.plain;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.expr.Expr;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;

/**
 * Makes one block of the plain patterns that are joined in one graph, however they were grouped, so
 * that any of them can come first.
 *
 * <pre>
 * (join (filter c (bgp P)) (bgp Q))  →  (filter c (bgp P Q))
 * (join (join A (bgp P)) (bgp Q))    →  (join A (bgp P Q))
 * </pre>
 */
public final class MergePatterns {
  private MergePatterns() {}

  /** Patterns in a graph, or in the active one, with conditions on their own variables. */
  private record Piece(@Nullable Node graph, List<Triple> patterns, List<Expr> conditions) {}

  public static Op apply(Op op) {
    return Operators.bottomUp(op, each -> each instanceof OpJoin join ? merge(join) : each);
  }

  private static Op merge(OpJoin join) {
    OpJoin earlier = join.getLeft() instanceof OpJoin left ? left : null;
    Piece first = piece(earlier == null ? join.getLeft() : earlier.getRight());
    Piece second = piece(join.getRight());
    if (first == null || second == null || !Objects.equals(first.graph, second.graph)) {
      return join;
    }
    Op patterns = new OpBGP(BasicPattern.wrap(both(first.patterns, second.patterns)));
    Op merged =
        Operators.filter(
            both(first.conditions, second.conditions),
            first.graph == null ? patterns : new OpGraph(first.graph, patterns));
    return earlier == null ? merged : OpJoin.create(earlier.getLeft(), merged);
  }

  private static @Nullable Piece piece(Op op) {
    if (op instanceof OpFilter filter) {
      Piece below = piece(filter.getSubOp());
      List<Expr> conditions = Operators.expressions(filter);
      return below != null
              && Operators.isStable(filter)
              && Variables.certain(filter).containsAll(Variables.mentioned(filter))
          ? new Piece(below.graph, below.patterns, both(below.conditions, conditions))
          : null;
    }
    Node graph = op instanceof OpGraph named ? named.getNode() : null;
    return (op instanceof OpGraph named ? named.getSubOp() : op) instanceof OpBGP patterns
            && !patterns.getPattern().isEmpty()
        ? new Piece(graph, patterns.getPattern().getList(), List.of())
        : null;
  }

  private static <T> List<T> both(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
