package org.specqp.store.words;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;
import org.specqp.store.BlockCursor;
import org.specqp.store.Relation;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.util.Budget;
import org.specqp.util.TupleMap;

/**
 * The texts of one graph's terms, as one query sees them. A term has its own text, and a resource
 * also has its labels. Only the graph's triples decide that, whatever else an index may hold.
 */
public final class GraphTexts {
  /** The properties whose strings are a resource's texts. */
  public static final List<String> LABELS =
      List.of(
          "http://www.w3.org/2000/01/rdf-schema#label",
          "http://www.w3.org/2004/02/skos/core#prefLabel",
          "http://schema.org/name",
          "https://schema.org/name",
          "http://xmlns.com/foaf/0.1/name",
          "http://purl.org/dc/terms/title",
          "http://www.w3.org/2004/02/skos/core#altLabel");

  private static final long HIT_BYTES = 120;

  /** Scanning a term costs about as much as so many hits, so a small place is scanned anyway. */
  private static final int HITS_PER_SCANNED = 100;

  private final Map<String, WordQuery> queries;
  private final Store store;
  private final Budget budget;
  private final Supplier<@Nullable TextIndex> source;
  private boolean hasAsked;
  private @Nullable TextIndex index;
  private final Map<List<Object>, TripleScope> places = new HashMap<>();
  private @Nullable List<Labelling> labellings;

  /** The triples of one of the properties of labels. */
  private record Labelling(Relation relation, TermScope labels) {}

  private record Scanned(char shape, @SuppressWarnings("ArrayRecordComponent") byte[] grades) {}

  /** The index is asked for when words are first looked for. If there is none, it scans. */
  public GraphTexts(
      Store store,
      Supplier<@Nullable TextIndex> source,
      Map<String, WordQuery> queries,
      Budget budget) {
    this.queries = queries;
    this.store = store;
    this.source = source;
    this.budget = budget;
  }

  public Store store() {
    return store;
  }

  public Budget budget() {
    return budget;
  }

  public @Nullable TextIndex index() {
    if (!hasAsked) {
      index = source.get();
      hasAsked = true;
    }
    return index;
  }

  /** Returns one position of the triples with a predicate, or of all if that is a variable. */
  public TripleScope place(Node predicate, int position) {
    Node fixed = predicate.isConcrete() && position != TripleScope.PREDICATE ? predicate : Node.ANY;
    return places.computeIfAbsent(
        List.of(fixed, position), key -> new TripleScope(store, fixed, position, budget));
  }

  private List<Labelling> labellings() {
    if (labellings == null) {
      labellings = new ArrayList<>();
      for (String iri : LABELS) {
        Node property = NodeFactory.createURI(iri);
        Relation relation = store.relation(store.terms().id(property));
        if (relation.first(Terms.ANY, Terms.ANY).total() > 0) {
          labellings.add(new Labelling(relation, place(property, TripleScope.OBJECT)));
        }
      }
    }
    return labellings;
  }

  /** Reports what a resource has as its labels, of which only the strings are texts. */
  public void forEachLabel(long term, LongConsumer action) {
    for (Labelling labelling : labellings()) {
      Relation relation = labelling.relation();
      for (BlockCursor each = new BlockCursor(relation, relation.first(term, Terms.ANY));
          each.next(); ) {
        budget.tick();
        action.accept(each.object());
      }
    }
  }

  /** Offers the terms that have a text, itself first, until one is taken; tells whether one was. */
  public boolean anyOwner(long text, boolean isString, LongPredicate taker) {
    budget.tick();
    if (taker.test(text)) {
      return true;
    }
    for (Labelling labelling : isString ? labellings() : List.<Labelling>of()) {
      if (labelling.labels().contains(text)) {
        Relation relation = labelling.relation();
        for (BlockCursor each = new BlockCursor(relation, relation.first(Terms.ANY, text));
            each.next(); ) {
          budget.tick();
          if (taker.test(each.subject())) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** Returns at least the texts of a place's terms that come close to a query. */
  public Hits find(WordQuery query, TermScope place) {
    TextIndex texts = index();
    Hits hits = texts == null ? null : texts.find(query, place, this);
    boolean scans =
        hits == null
            || (place instanceof TripleScope own && own.triples() < hits.size() / HITS_PER_SCANNED);
    return scans ? scan(query, place) : Objects.requireNonNull(hits);
  }

  /** Returns the query of some words. The graphs of one execution share it, and so its hits. */
  public WordQuery query(String text) {
    return queries.computeIfAbsent(text, WordQuery::of);
  }

  public Hits scan(WordQuery query, TermScope place) {
    Map<Long, Scanned> close = new TreeMap<>();
    try (Budget scanning = budget.part()) {
      TupleMap seen = new TupleMap(new int[] {0}, scanning);
      place.forEach(
          term -> {
            if (seen.putIfAbsent(new long[] {term}, 0) == TupleMap.MISSING) {
              Node node = store.terms().node(term);
              grade(query, term, node, close);
              if (!node.isLiteral()) {
                forEachLabel(term, label -> gradeLabel(query, label, close));
              }
            }
          });
    }
    long[] ids = close.keySet().stream().mapToLong(Long::longValue).toArray();
    char[] shapes = new char[ids.length];
    byte[] grades = new byte[ids.length * query.size()];
    int hit = 0;
    for (Scanned text : close.values()) {
      System.arraycopy(text.grades(), 0, grades, hit * query.size(), query.size());
      shapes[hit++] = text.shape();
    }
    return new Hits(ids, shapes, grades, any -> true);
  }

  private void gradeLabel(WordQuery query, long label, Map<Long, Scanned> close) {
    Node node = store.terms().node(label);
    if (Words.isString(node)) {
      grade(query, label, node, close);
    }
  }

  private void grade(WordQuery query, long id, Node term, Map<Long, Scanned> close) {
    budget.tick();
    TermText text = TermText.of(id, term);
    byte[] grades = new byte[query.size()];
    if (query.grade(text.words(), grades)) {
      budget.charge(HIT_BYTES + grades.length);
      close.put(id, new Scanned(text.shape(), grades));
    }
  }

  /** Returns the place of some terms, which need not be in the graph. */
  public TermScope placeOf(Collection<Node> terms) {
    return TermScope.of(terms.stream().mapToLong(store.terms()::id).sorted().toArray());
  }
}
