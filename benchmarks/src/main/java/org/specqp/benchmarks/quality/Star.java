package org.specqp.benchmarks.quality;

import java.util.List;
import java.util.stream.Collectors;
import org.specqp.SQ;

/** A question: patterns that all hold for the target, of which the first is a hidden fact. */
public record Star(String target, List<Slot> places) {
  /** Returns the ranked query, for all answers. */
  public String query() {
    return "PREFIX : <%s> PREFIX sq: <%s> SELECT ?x ?score { %s BIND(sq:score() AS ?score) } ORDER BY DESC(?score)"
        .formatted(
            Splits.NAMESPACE,
            SQ.NS,
            places.stream().map(Slot::sparql).collect(Collectors.joining(" . ")));
  }
}
