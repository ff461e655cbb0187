package org.specqp.kafka;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/** One effect of a write, as a row of an RDF Patch has it. */
sealed interface Change {
  /** TDB2 cannot read terms back from disk that are nested much more deeply. */
  int DEEPEST_TERM = 50;

  /** A quad that is added or deleted. It has passed {@link #of}. */
  record Data(boolean added, Quad quad) implements Change {}

  /** A prefix that is set, or deleted if it has no IRI. */
  record Prefix(String name, @Nullable String iri) implements Change {}

  /** Refuses what is not data, and gives the default graph one name. */
  static Change of(boolean added, @Nullable Node graph, Triple triple) {
    Node name = graph == null || Quad.isDefaultGraph(graph) ? Quad.defaultGraphIRI : graph;
    if (!(name.isURI() || name.isBlank()) || Quad.isUnionGraph(name)) {
      throw new BadInputException(NodeFmtLib.strNT(name) + " is not a graph that can be written");
    }
    check(triple, 0);
    return new Data(added, Quad.create(name, triple));
  }

  private static void check(Triple triple, int depth) {
    if (depth > DEEPEST_TERM) {
      throw new BadInputException("triple terms are nested more than " + DEEPEST_TERM + " deep");
    }
    for (Node term : List.of(triple.getSubject(), triple.getObject())) {
      if (term.isTripleTerm()) {
        check(term.getTriple(), depth + 1);
      }
    }
    if (triple.getSubject().isLiteral() || !triple.getPredicate().isURI() || !triple.isConcrete()) {
      throw new BadInputException(NodeFmtLib.strNT(triple) + " is not an RDF triple");
    }
  }
}
