package org.specqp.tools.mine.source;

import java.util.OptionalLong;
import org.apache.jena.graph.Node;

/** The triples of all graphs of a dataset, as ids. */
public interface Source {
  /** A sort order, by the ids as unsigned numbers. */
  enum Order {
    SPO,
    POS;

    /** Passes on a triple whose ids are listed in this order. */
    void visit(long[] ids, Visitor visitor) {
      if (this == SPO) {
        visitor.triple(ids[0], ids[1], ids[2]);
      } else {
        visitor.triple(ids[2], ids[0], ids[1]);
      }
    }
  }

  /** Receives one triple at a time. */
  interface Visitor {
    void triple(long subject, long predicate, long object);
  }

  /** Visits every triple in order, once for each graph that holds it. */
  void scan(Order order, Visitor visitor);

  /** Returns nothing only for a term that is in no triple. */
  OptionalLong id(Node term);

  Node node(long id);
}
