package org.specqp.store;

/** One graph's triples as ids, without scores. */
public interface Triples {
  Terms terms();

  /**
   * Visits the matches of a pattern in which {@link Terms#ANY} is the wildcard.
   *
   * @return false if the visitor stopped the visit
   */
  boolean visit(long subject, long predicate, long object, Visitor visitor);

  /** Returns the ids of the triple terms that stand for this triple. */
  long[] termsFor(long subject, long predicate, long object);

  /** Returns the ids, this one among them, that stand for the same term. */
  default long[] spellings(long object) {
    return new long[] {object};
  }

  default boolean contains(long subject, long predicate, long object) {
    return !visit(subject, predicate, object, (s, p, o) -> false);
  }

  /** Takes one match, and tells whether to go on. */
  @FunctionalInterface
  interface Visitor {
    boolean accept(long subject, long predicate, long object);
  }
}
