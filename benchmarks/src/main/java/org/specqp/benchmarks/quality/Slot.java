package org.specqp.benchmarks.quality;

import org.jspecify.annotations.Nullable;

/**
 * A pattern with one constant end, and {@code ?x} at the other.
 *
 * @param asksSubject whether {@code ?x} is the subject
 * @param far if given, the other end is no constant, but any node that fills this slot: a path
 */
public record Slot(String constant, String predicate, boolean asksSubject, @Nullable Slot far) {
  public Slot(String constant, String predicate, boolean asksSubject) {
    this(constant, predicate, asksSubject, null);
  }

  /** Returns this place in the triples of one constant. */
  Slot at(String node) {
    return new Slot(node, predicate, asksSubject);
  }

  /** Returns this place in the triples of any constant. */
  Slot anywhere() {
    return at("");
  }

  String sparql(String variable) {
    String verb = " :" + predicate + " ";
    String other = far == null ? ":" + constant : "?y";
    return (asksSubject ? variable + verb + other : other + verb + variable)
        + (far == null ? "" : " . " + far.sparql(other));
  }
}
