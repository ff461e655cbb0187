package org.specqp.store;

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
}
