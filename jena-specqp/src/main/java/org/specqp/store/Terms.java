package org.specqp.store;

import org.apache.jena.graph.Node;

/** Translates between RDF terms and the ids that operators work on. */
public interface Terms {
  /** A wildcard in a look-up, and an unbound variable in a binding. No term has this id. */
  long ANY = Long.MAX_VALUE;

  /** Returns the term's id. A term that is not in the data gets one that matches nothing. */
  long id(Node term);

  Node node(long id);

  default boolean isLiteral(long id) {
    return node(id).isLiteral();
  }

  default boolean isTripleTerm(long id) {
    return node(id).isTripleTerm();
  }
}
