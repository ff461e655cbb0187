package org.specqp.fuseki.page;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.specqp.fuseki.page.Vocabulary.Term;
import org.specqp.fuseki.page.Vocabulary.Use;
import org.specqp.host.TypedText;

/**
 * Counts the names in a dataset. The predicates take turns, so that where there is too much to
 * read, the large ones are cut short and the small ones are still whole.
 */
final class VocabularyReader implements AutoCloseable {
  /** This many features take about the memory of one term. */
  static final int FEATURES_PER_TERM = 4;

  private static final int MOST_TRIPLES = 5_000_000;
  private static final int TURN = 256;

  /** After so many triples in a row without a name, a predicate is taken for prose or scores. */
  private static final int MOST_NAMELESS = 1000;

  private final int mostTerms;
  private final Deque<Scan> scans = new ArrayDeque<>();
  private final Map<Node, Tally> tallies = new LinkedHashMap<>();
  private long triples;
  private int features;

  /** The unread triples of one predicate, or of all. */
  private static final class Scan {
    final Iterator<Quad> quads;
    final boolean ofOnePredicate;
    int nameless;

    Scan(Iterator<Quad> quads, boolean ofOnePredicate) {
      this.quads = quads;
      this.ofOnePredicate = ofOnePredicate;
    }
  }

  /** What has been seen of one term. */
  private static final class Tally {
    final int number;
    int asEntity;
    int asPredicate;
    List<String> labels = List.of();
    Map<Tally, int[]> objects = Map.of();

    Tally(int number) {
      this.number = number;
    }
  }

  /** {@code predicates} holds all of the dataset's, and may hold others, or {@link Node#ANY}. */
  VocabularyReader(DatasetGraph dataset, List<Node> predicates, int mostTerms) {
    this.mostTerms = mostTerms;
    for (Node predicate : predicates) {
      if (!predicate.isConcrete() || !Lookups.isBookkeeping(predicate)) {
        Iterator<Quad> quads = dataset.find(Node.ANY, Node.ANY, predicate, Node.ANY);
        scans.add(new Scan(quads, predicate.isConcrete()));
      }
    }
  }

  /** Reads on for at most this long, and tells whether more time would get further. */
  boolean read(Duration time) {
    long start = System.nanoTime();
    while (!scans.isEmpty() && !isFull()) {
      if (System.nanoTime() - start > time.toNanos()) {
        return true;
      }
      Scan scan = scans.remove();
      if (takeTurn(scan)) {
        scans.add(scan);
      } else {
        Iter.close(scan.quads);
      }
    }
    return false;
  }

  private boolean isFull() {
    return triples >= MOST_TRIPLES || tallies.size() + features / FEATURES_PER_TERM >= mostTerms;
  }

  private boolean takeTurn(Scan scan) {
    for (int taken = 0; taken < TURN && scan.quads.hasNext(); taken++) {
      Quad quad = scan.quads.next();
      triples++;
      if (scan.ofOnePredicate || !Lookups.isBookkeeping(quad.getPredicate())) {
        scan.nameless = count(quad) ? 0 : scan.nameless + 1;
      }
    }
    return scan.quads.hasNext() && !(scan.ofOnePredicate && scan.nameless >= MOST_NAMELESS);
  }

  /** Tells whether the triple held a name worth reading on for. */
  private boolean count(Quad quad) {
    Tally predicate = tally(quad.getPredicate());
    if (predicate.asPredicate++ == 0) {
      predicate.objects = new HashMap<>();
    }
    Node object = quad.getObject();
    boolean labels = false;
    if (quad.getSubject().isURI()) {
      Tally subject = tally(quad.getSubject());
      subject.asEntity++;
      labels = object.isLiteral() && TypedText.LABELS.contains(quad.getPredicate().getURI());
      if (labels) {
        subject.labels = subject.labels.isEmpty() ? new ArrayList<>(1) : subject.labels;
        subject.labels.add(object.getLiteralLexicalForm());
      }
    }
    if (!isFeature(quad.getPredicate(), object)) {
      return labels || object.isBlank();
    }
    Tally value = tally(object);
    value.asEntity += object.isURI() ? 1 : 0;
    if (predicate.objects.computeIfAbsent(value, first -> new int[1])[0]++ == 0) {
      features++;
    }
    return object.isURI() || quad.getSubject().isURI();
  }

  /** Tells whether somebody might ask for this object: it is a name, and describes nothing. */
  static boolean isFeature(Node predicate, Node object) {
    return QueryText.isName(object)
        && !(object.isLiteral() && Labels.DESCRIBING.contains(predicate.getURI()));
  }

  private Tally tally(Node term) {
    return tallies.computeIfAbsent(term, first -> new Tally(tallies.size()));
  }

  /** Returns what has been read so far. */
  Vocabulary vocabulary() {
    List<Term> terms = new ArrayList<>(tallies.size());
    List<Use> predicates = new ArrayList<>();
    List<Use> entities = new ArrayList<>();
    List<Use> pairs = new ArrayList<>(features);
    tallies.forEach(
        (node, tally) -> {
          terms.add(new Term(node, TypedText.key(node, tally.labels)));
          if (tally.asPredicate > 0) {
            predicates.add(new Use(tally.number, null, tally.asPredicate));
          }
          if (tally.asEntity > 0) {
            entities.add(new Use(tally.number, null, tally.asEntity));
          }
          tally.objects.forEach(
              (object, count) -> pairs.add(new Use(object.number, node, count[0])));
        });
    return Vocabulary.sorted(terms, predicates, entities, pairs, scans.isEmpty());
  }

  @Override
  public void close() {
    scans.forEach(scan -> Iter.close(scan.quads));
  }
}
