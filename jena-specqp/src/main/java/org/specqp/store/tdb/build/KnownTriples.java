package org.specqp.store.tdb.build;

import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.StoredForms;
import org.specqp.store.Terms;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTerms;

/**
 * A short way from a triple term to its triple, for a loader that knows it or by plain look-ups.
 */
@FunctionalInterface
public interface KnownTriples {
  KnownTriples NONE = (reifier, term) -> null;

  /**
   * Returns the ids of the triple that a reifier names by a term, or null if they are not known.
   * They are known only if the term has one spelling, and the reifier is no triple term itself.
   */
  @Nullable IdTriple tripleOf(long reifier, long term);

  /** Reads each term back, which is quick as long as they come in the order of their ids. */
  static KnownTriples readBack(Storage storage) {
    Terms terms = storage.bulkTerms();
    return (reifier, term) -> {
      if (terms.isTripleTerm(reifier) || !terms.isTripleTerm(term)) {
        return null;
      }
      Triple triple = terms.node(term).getTriple();
      if (!StoredForms.isPlain(terms.node(term))
          || triple.getSubject().isTripleTerm()
          || triple.getObject().isTripleTerm()) {
        return null;
      }
      long predicate = terms.id(triple.getPredicate());
      return TdbTerms.isStored(predicate)
          ? new IdTriple(terms.id(triple.getSubject()), predicate, terms.id(triple.getObject()))
          : null;
    };
  }
}
