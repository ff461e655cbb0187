package org.specqp.store;

import java.util.Arrays;
import org.apache.jena.graph.Node;

/** Translates between RDF terms and the ids that operators work on. */
public interface Terms {
  /** A wildcard in a look-up, and an unbound variable in a binding. No term has this id. */
  long ANY = Long.MAX_VALUE;

  /** Returns a binding of this many variables with none of them bound. */
  static long[] unbound(int variables) {
    long[] binding = new long[variables];
    Arrays.fill(binding, ANY);
    return binding;
  }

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
