package org.specqp.benchmarks.engine;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.specqp.benchmarks.workload.Question;

/**
 * What a peer is told about one list before its time starts.
 *
 * @param factor the rule's weight over the list's best score: times a raw score, a contribution
 * @param allScored whether no match falls back on the default score
 */
record Alternative(Triple pattern, double weight, double factor, long matches, boolean allScored) {
  static long matches(List<Alternative> alternatives) {
    return alternatives.stream().mapToLong(Alternative::matches).sum();
  }

  /** Tells whether the only variable is the subject or the object, as in a star. */
  boolean isRay() {
    return pattern.getPredicate().isConcrete()
        && Question.termsOf(pattern).stream().filter(Node::isVariable).count() == 1;
  }
}
