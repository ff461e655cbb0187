package org.specqp.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.apache.jena.util.iterator.WrappedIterator;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.StoredForms;
import org.specqp.jena.StoredIds;
import org.specqp.util.Budget;

/** Any Jena graph as ids. It matches by term, even where the graph would match by value. */
public final class GraphTriples implements Triples, Terms {
  private static final long TRIPLE_BYTES = 400;

  private final Graph graph;
  private final Dictionary dictionary;
  private final @Nullable StoredIds stored;
  private final Budget budget;
  private final Map<Column, Map<Node, List<Triple>>> columns = new HashMap<>();

  /** One end of a predicate's triples, where it has a term of one sort. */
  private record Column(Node predicate, boolean ofSubject, boolean isTripleTerm, boolean isPlain) {
    static Column of(Node predicate, boolean ofSubject, Node term) {
      return new Column(predicate, ofSubject, term.isTripleTerm(), StoredForms.isPlain(term));
    }
  }

  /** {@code stored} is given if the graph is a view of TDB2, which rewrites literals. */
  public GraphTriples(
      Graph graph, Dictionary dictionary, @Nullable StoredIds stored, Budget budget) {
    this.graph = graph;
    this.dictionary = dictionary;
    this.stored = stored;
    this.budget = budget;
  }

  @Override
  public Terms terms() {
    return this;
  }

  @Override
  public long id(Node term) {
    return dictionary.id(canonical(term));
  }

  private Node canonical(Node term) {
    return stored != null ? StoredForms.canonical(term) : term;
  }

  @Override
  public Node node(long id) {
    return id == ANY ? Node.ANY : dictionary.node(id);
  }

  @Override
  public boolean visit(long subject, long predicate, long object, Visitor visitor) {
    ExtendedIterator<Triple> matches = find(node(subject), node(predicate), node(object));
    try {
      while (matches.hasNext()) {
        budget.tick();
        Triple match = matches.next();
        if (!visitor.accept(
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

  private ExtendedIterator<Triple> find(Node subject, Node predicate, Node object) {
    Node sureSubject = mayBeMissed(subject) ? Node.ANY : subject;
    Node sureObject = mayBeMissed(object) ? Node.ANY : object;
    Predicate<Node> isSubject = test(subject, sureSubject);
    Predicate<Node> isObject = test(object, sureObject);
    ExtendedIterator<Triple> candidates;
    boolean hasSubject = !subject.equals(Node.ANY);
    if (!sureSubject.equals(Node.ANY)
        || !sureObject.equals(Node.ANY)
        || (!hasSubject && object.equals(Node.ANY))) {
      candidates = graph.find(sureSubject, predicate, sureObject);
    } else {
      Node term = hasSubject ? subject : object;
      candidates =
          WrappedIterator.create(
              columns
                  .computeIfAbsent(Column.of(predicate, hasSubject, term), this::read)
                  .getOrDefault(StoredForms.key(term), List.of())
                  .iterator());
    }
    return candidates.filterKeep(
        match -> {
          budget.tick();
          return isSubject.test(match.getSubject()) && isObject.test(match.getObject());
        });
  }

  /** Tells whether TDB2 may have a term under an id that the term does not lead to. */
  private boolean mayBeMissed(Node term) {
    return stored != null
        && (term.isTripleTerm()
            ? !StoredForms.isPlain(term) || !stored.older(term).isEmpty()
            : StoredForms.isDecimal(term));
  }

  private Predicate<Node> test(Node wanted, Node askedFor) {
    if (wanted.equals(askedFor)) {
      return found ->
          wanted.equals(Node.ANY) || wanted.equals(found) || wanted.equals(canonical(found));
    }
    Node key = StoredForms.key(wanted);
    return found -> StoredForms.key(found).equals(key);
  }

  private Map<Node, List<Triple>> read(Column column) {
    Map<Node, List<Triple>> byKey = new HashMap<>();
    ExtendedIterator<Triple> all = graph.find(Node.ANY, column.predicate(), Node.ANY);
    try {
      while (all.hasNext()) {
        budget.tick();
        Triple triple = all.next();
        Node term = column.ofSubject() ? triple.getSubject() : triple.getObject();
        if (column.equals(Column.of(column.predicate(), column.ofSubject(), term))) {
          budget.charge(TRIPLE_BYTES);
          byKey.computeIfAbsent(StoredForms.key(term), key -> new ArrayList<>(1)).add(triple);
        }
      }
    } finally {
      all.close();
    }
    return byKey;
  }

  @Override
  public long[] termsFor(long subject, long predicate, long object) {
    return new long[] {
      id(NodeFactory.createTripleTerm(node(subject), node(predicate), node(object)))
    };
  }
}
