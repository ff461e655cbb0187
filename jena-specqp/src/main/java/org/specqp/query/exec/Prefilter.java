package org.specqp.query.exec;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.Var;
import org.specqp.rank.list.Range;

/** A plain part of a query, which an answer of a ranked group must agree with to be of any use. */
public sealed interface Prefilter {
  /**
   * Triple patterns in the group's own graph, which the index can serve.
   *
   * @param values the only values of some of their other variables
   * @param ranges where the values of some of their objects lie
   */
  record Triples(List<Triple> patterns, Map<Var, Set<Node>> values, Map<Var, Range> ranges)
      implements Prefilter {}

  /**
   * Anything else, which Jena runs.
   *
   * @param plan takes how many rows are wanted at most, and gives an operator that binds the
   *     variable
   * @param starts patterns of which it reads at least one whole, if that is known
   */
  record Rows(Var variable, LongFunction<Op> plan, List<Triple> starts, QueryScope scope)
      implements Prefilter {}
}
