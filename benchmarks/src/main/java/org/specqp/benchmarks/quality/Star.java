package org.specqp.benchmarks.quality;

import java.util.List;
import java.util.stream.Collectors;
import org.specqp.SQ;

/** A question: patterns that all hold for the target, of which the first is a hidden fact. */
public record Star(String target, List<Slot> places) {
  /** Returns the ranked query, for all answers. */
  public String query() {
    return query("");
  }

  /** Returns the same query, with a boost on the last pattern. */
  public String boosted() {
    return query(" {| sq:boost 2 |}");
  }

  private String query(String annotation) {
    String form =
        places.get(0).far() == null
            ? "SELECT ?x ?score { %s BIND(sq:score() AS ?score) }"
            : "SELECT ?x (MAX(?s) AS ?score) { %s BIND(sq:score() AS ?s) } GROUP BY ?x";
    return "PREFIX : <%s> PREFIX sq: <%s> %s ORDER BY DESC(?score)"
        .formatted(
            Splits.NAMESPACE,
            SQ.NS,
            form.formatted(
                places.stream()
                    .map(slot -> slot.sparql("?x"))
                    .collect(Collectors.joining(" . ", "", annotation))));
  }
}
