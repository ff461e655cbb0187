package org.specqp.store;

import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.jspecify.annotations.Nullable;

/** Any Jena graph as ids. It matches by term, even where the graph would match by value. */
public final class GraphTriples implements Triples, Terms {
  private final Graph graph;
  private final Dictionary dictionary;
  private final boolean storedInTdb;
  private final Budget budget;
  private @Nullable Map<Node, List<Long>> aliases;

  /** {@code storedInTdb} says that the graph is a view of TDB2, which rewrites literals. */
  public GraphTriples(Graph graph, Dictionary dictionary, boolean storedInTdb, Budget budget) {
    this.graph = graph;
    this.dictionary = dictionary;
    this.storedInTdb = storedInTdb;
    this.budget = budget;
  }

  @Override
  public Terms terms() {
    return this;
  }

  @Override
  public long id(Node term) {
    return dictionary.id(storedInTdb ? StoredForms.canonical(term) : term);
  }

  @Override
  public Node node(long id) {
    return id == ANY ? Node.ANY : dictionary.node(id);
  }

  @Override
  public boolean visit(long subject, long predicate, long object, Visitor visitor) {
    Node wanted = node(object);
    ExtendedIterator<Triple> matches = graph.find(node(subject), node(predicate), wanted);
    try {
      while (matches.hasNext()) {
        budget.tick();
        Triple match = matches.next();
        boolean sameTerm = object == ANY || storedInTdb || match.getObject().equals(wanted);
        if (sameTerm
            && !visitor.accept(
                subject == ANY ? id(match.getSubject()) : subject,
                predicate == ANY ? id(match.getPredicate()) : predicate,
                object == ANY ? id(match.getObject()) : object)) {
          return false;
        }
      }
      return true;
    } finally {
      matches.close();
    }
  }

  @Override
  public long[] termsFor(long subject, long predicate, long object) {
    if (storedInTdb) {
      return StoredForms.termsFor(this, subject, predicate, object, this::aliases);
    }
    return new long[] {
      id(NodeFactory.createTripleTerm(node(subject), node(predicate), node(object)))
    };
  }

  private List<Long> aliases(Node key) {
    if (aliases == null) {
      aliases = StoredForms.scanAliases(this, budget);
    }
    return aliases.getOrDefault(key, List.of());
  }
}
