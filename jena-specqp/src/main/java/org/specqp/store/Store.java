package org.specqp.store;

import org.jspecify.annotations.Nullable;

/** The scored triples of one graph, as one query sees them. Not thread-safe. */
public interface Store {
  Terms terms();

  /** Returns the triples that have this predicate. */
  Relation relation(long predicate);

  /**
   * Returns at least the predicates that a variable can stand for between these two ends, either of
   * which may be {@link Terms#ANY}. Bookkeeping predicates are never among them.
   */
  long[] predicates(long subject, long object);

  boolean isBookkeeping(long predicate);

  /** Tells whether the score index serves this store, rather than a scan. */
  boolean isIndexed();

  /**
   * Returns the ids of at least those triple terms for a triple, in any spelling, that are the
   * object of an {@code rdf:reifies} or the subject of a score; null if that would take a scan.
   */
  default long @Nullable [] tripleTerms(long subject, long predicate, long object) {
    return null;
  }
}
