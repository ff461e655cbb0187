package org.specqp.benchmarks.quality;

/**
 * A pattern with one constant end, and {@code ?x} at the other.
 *
 * @param asksSubject whether {@code ?x} is the subject
 */
public record Slot(String constant, String predicate, boolean asksSubject) {
  /** Returns this place in the triples of any constant. */
  Slot anywhere() {
    return new Slot("", predicate, asksSubject);
  }

  String sparql() {
    String verb = " :" + predicate + " ";
    return asksSubject ? "?x" + verb + ":" + constant : ":" + constant + verb + "?x";
  }
}
