package org.specqp.host;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.exec.QueryExec;
import org.jspecify.annotations.Nullable;
import org.specqp.dataset.RankedDataset;
import org.specqp.query.exec.QueryScope;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.store.words.Fits;
import org.specqp.store.words.GraphTexts;
import org.specqp.store.words.TripleScope;

/**
 * Proposes terms for a typed text from the word index, among the graphs that a request may read.
 * Its work does not grow with the data, but for the hits of the words.
 */
public final class NameSearch implements AutoCloseable {
  /**
   * So many of the shortest matching names are proposed. More find popular long ones, but slower.
   */
  private static final int MOST_FITTING = 300;

  /**
   * The terms that are most common in so many triples are proposed too, so short texts find them.
   */
  private static final int SAMPLE = 20_000;

  private static final int MOST_COMMON = 300;

  private final QueryScope scope;
  private final List<GraphTexts> graphs;

  private NameSearch(QueryScope scope, List<GraphTexts> graphs) {
    this.scope = scope;
    this.graphs = graphs;
  }

  /** Returns null unless the indexes serve the request. Needs its transaction. */
  public static @Nullable NameSearch of(QueryExec request) {
    DatasetGraph dataset = request.getDataset();
    RankedDataset ranked = RankedDataset.find(dataset);
    if (ranked == null || !ranked.keepsWords()) {
      return null;
    }
    QueryScope scope =
        new QueryScope(ranked, ExecutionContext.create(dataset, request.getContext()));
    List<GraphTexts> graphs = new ArrayList<>();
    for (Node name : List.of(Quad.defaultGraphIRI, Quad.unionGraph)) {
      Store store = scope.graphs().named(name);
      if (store.predicates(Terms.ANY, Terms.ANY).length > 0) {
        graphs.add(scope.graphs().texts(store));
      }
    }
    if (graphs.stream().allMatch(graph -> graph.store().isIndexed() && graph.index() != null)) {
      return new NameSearch(scope, graphs);
    }
    scope.budget().close();
    return null;
  }

  public Set<Node> predicates() {
    Set<Node> all = new LinkedHashSet<>();
    for (GraphTexts graph : graphs) {
      graph.place(Node.ANY, TripleScope.PREDICATE).forEach(id -> all.add(node(graph, id)));
    }
    return all;
  }

  /** Proposes subjects, or objects, of a predicate that may be {@link Node#ANY}. */
  public Set<Node> propose(
      TypedText text, Node predicate, boolean subjects, Predicate<Node> wanted) {
    Set<Node> found = new LinkedHashSet<>();
    for (GraphTexts graph : graphs) {
      TripleScope place = graph.place(predicate, position(subjects));
      Fits fits = Fits.withAllWords(graph, place, text.query());
      int before = found.size();
      for (int rank = 0;
          rank < SAMPLE && found.size() - before < MOST_FITTING && fits.has(rank);
          rank++) {
        Node term = node(graph, fits.term(rank));
        if (wanted.test(term)) {
          found.add(term);
        }
      }
      Map<Long, Integer> counts = new HashMap<>();
      int shares = predicate.isConcrete() ? 1 : predicates().size();
      place.forFirst(
          Math.max(1, SAMPLE / Math.max(1, shares)), id -> counts.merge(id, 1, Integer::sum));
      counts.entrySet().stream()
          .sorted(Map.Entry.<Long, Integer>comparingByValue().reversed())
          .limit(MOST_COMMON)
          .map(common -> node(graph, common.getKey()))
          .filter(wanted)
          .forEach(found::add);
    }
    return found;
  }

  private static int position(boolean subjects) {
    return subjects ? TripleScope.SUBJECT : TripleScope.OBJECT;
  }

  private static Node node(GraphTexts graph, long id) {
    return graph.store().terms().node(id);
  }

  /** Returns a term's {@link TypedText#key}. */
  public byte[] key(Node term) {
    Set<String> labels = new LinkedHashSet<>();
    for (GraphTexts graph : term.isURI() ? graphs : List.<GraphTexts>of()) {
      graph.forEachLabel(
          graph.store().terms().id(term),
          id -> {
            Node label = node(graph, id);
            if (label.isLiteral()) {
              labels.add(label.getLiteralLexicalForm());
            }
          });
    }
    return TypedText.key(term, labels);
  }

  /** Returns, by predicate, about how many triples have this subject and this object, or any. */
  public Map<Node, Long> uses(Node subject, Node object) {
    Map<Node, Long> uses = new HashMap<>();
    for (GraphTexts graph : graphs) {
      Store store = graph.store();
      long s = subject.isConcrete() ? store.terms().id(subject) : Terms.ANY;
      long o = object.isConcrete() ? store.terms().id(object) : Terms.ANY;
      for (long predicate : store.predicates(s, o)) {
        scope.budget().tick();
        long count = store.relation(predicate).first(s, o).total();
        if (count > 0) {
          uses.merge(node(graph, predicate), count, Long::sum);
        }
      }
    }
    return uses;
  }

  @Override
  public void close() {
    scope.budget().close();
  }
}
