package org.specqp.tools.mine;

import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;
import org.specqp.tools.mine.source.Facts;
import org.specqp.tools.mine.source.Progress;
import org.specqp.tools.mine.source.Scratch;
import org.specqp.tools.mine.source.Scratch.Longs;
import org.specqp.tools.mine.source.Source;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordSorter;

/** The terms of a hierarchy, numbered from 0, and the links that lead up from each. */
final class Taxonomy {
  private static final List<Node> BROADER =
      List.of(
          RDFS.Nodes.subClassOf,
          RDFS.Nodes.subPropertyOf,
          SKOS.broader.asNode(),
          SKOS.broaderTransitive.asNode(),
          SKOS.broadMatch.asNode());
  private static final List<Node> NARROWER =
      List.of(SKOS.narrower.asNode(), SKOS.narrowerTransitive.asNode(), SKOS.narrowMatch.asNode());
  private static final List<Node> EQUIVALENT =
      List.of(
          OWL2.equivalentClass.asNode(),
          OWL2.equivalentProperty.asNode(),
          OWL2.sameAs.asNode(),
          SKOS.exactMatch.asNode());

  private final Progress progress;

  /** The ids of the predicates that lead up from subject to object, and from object to subject. */
  private final long[] upwards;

  private final long[] downwards;

  /** The terms' ids in unsigned order. */
  private final Longs terms;

  /** Term i's parents are listed from {@code bounds[i]} to the next bound. */
  private final Longs bounds;

  private final Longs parents;

  /** By term: 1 if it has a link that is no equivalence. */
  private final Longs ranked;

  private final Longs lastMetIn;
  private final Longs queue;
  private long round;

  /** Follows the given links, or the standard ones if there are none. */
  Taxonomy(Facts facts, List<Node> links, Scratch scratch, Progress progress) {
    this.progress = progress;
    List<Node> followed =
        links.isEmpty()
            ? Stream.of(BROADER, NARROWER, EQUIVALENT).flatMap(List::stream).toList()
            : links;
    this.upwards = facts.ids(followed.stream().filter(link -> !NARROWER.contains(link)));
    this.downwards =
        facts.ids(
            followed.stream().filter(link -> NARROWER.contains(link) || EQUIVALENT.contains(link)));
    this.terms = scratch.empty();
    this.bounds = scratch.empty();
    this.parents = scratch.empty();
    this.ranked = scratch.empty();
    this.queue = scratch.empty();
    if (upwards.length + downwards.length > 0) {
      readLinks(facts);
    }
    this.lastMetIn = scratch.zeros(terms.size());
  }

  private void readLinks(Facts facts) {
    try (RecordSorter links = new RecordSorter(null)) {
      facts.scan(
          "Reading the hierarchy",
          Source.Order.POS,
          (subject, predicate, object) -> {
            if (isLink(predicate)) {
              int up = Facts.contains(upwards, predicate) ? 1 : 0;
              int down = Facts.contains(downwards, predicate) ? 1 : 0;
              // Both ends are recorded, so that a term without parents is numbered too.
              links.add(subject, object, up, up ^ down);
              links.add(object, subject, down, up ^ down);
            }
          });
      RecordCursor cursor = links.sorted();
      while (cursor.next()) {
        long[] link = cursor.record();
        if (terms.size() == 0 || terms.get(terms.size() - 1) != link[0]) {
          terms.append(link[0]);
          bounds.append(parents.size());
          ranked.append(0);
        }
        if (link[2] == 1) {
          parents.append(link[1]);
        }
        if (link[3] == 1) {
          ranked.set(ranked.size() - 1, 1);
        }
      }
    }
    bounds.append(parents.size());
    for (long i = 0; i < parents.size(); i++) {
      parents.set(i, indexOf(parents.get(i)));
    }
  }

  long size() {
    return terms.size();
  }

  long id(long term) {
    return terms.get(term);
  }

  /** Returns the number of the term with an id, or -1. */
  long indexOf(long id) {
    return terms.search(0, terms.size(), id);
  }

  boolean isLink(long predicate) {
    return Facts.contains(upwards, predicate) || Facts.contains(downwards, predicate);
  }

  /**
   * Tells whether an id is that of a term above or below another, and not merely the same as one.
   */
  boolean isBroaderOrNarrower(long id) {
    long term = indexOf(id);
    return term >= 0 && ranked.get(term) == 1;
  }

  boolean allParentsMatch(long term, LongPredicate test) {
    for (long i = bounds.get(term); i < bounds.get(term + 1); i++) {
      if (!test.test(parents.get(i))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Visits the term itself, and goes on above each term for which the visitor returns true. The
   * search is breadth-first, and meets each term once in spite of diamonds and cycles.
   */
  void upFrom(long start, LongPredicate visitor) {
    round++;
    queue.truncate(0);
    meet(start);
    for (long next = 0; next < queue.size(); next++) {
      long term = queue.get(next);
      if (visitor.test(term)) {
        for (long i = bounds.get(term); i < bounds.get(term + 1); i++) {
          meet(parents.get(i));
        }
      }
    }
    progress.step();
  }

  private void meet(long term) {
    if (lastMetIn.get(term) != round) {
      lastMetIn.set(term, round);
      queue.append(term);
    }
  }
}
