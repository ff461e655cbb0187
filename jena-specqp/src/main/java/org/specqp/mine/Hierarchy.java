package org.specqp.mine;

import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;
import org.specqp.mine.Scratch.Longs;
import org.specqp.store.RecordCursor;
import org.specqp.store.RecordSorter;

/**
 * Relates each term of a hierarchy to all that it reaches upwards or through equivalence.
 *
 * <p>A term's size counts the terms that reach it, itself included, and the triples that use those
 * as predicate or object. The weight, the square root of the ratio of two sizes, is the cosine
 * similarity of a set and its superset. It is 1 between terms that reach each other, and the
 * weights of two steps multiply to that of the direct rule.
 */
final class Hierarchy {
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

  private final Facts facts;
  private final Scratch scratch;
  private final Progress progress;

  /** The ids of the predicates that lead up from subject to object, and from object to subject. */
  private final long[] upwards;

  private final long[] downwards;

  /** The terms' ids in unsigned order. Everything else refers to a term by its index here. */
  private final Longs terms;

  /** Term i's parents are listed from {@code bounds[i]} to the next bound. */
  private final Longs bounds;

  private final Longs parents;

  Hierarchy(Facts facts, Scratch scratch, Progress progress) {
    this.facts = facts;
    this.scratch = scratch;
    this.progress = progress;
    List<Node> followed =
        facts.chosen().isEmpty()
            ? Stream.of(BROADER, NARROWER, EQUIVALENT).flatMap(List::stream).toList()
            : facts.chosen();
    this.upwards = facts.ids(followed.stream().filter(link -> !NARROWER.contains(link)));
    this.downwards =
        facts.ids(
            followed.stream().filter(link -> NARROWER.contains(link) || EQUIVALENT.contains(link)));
    this.terms = scratch.empty();
    this.bounds = scratch.empty();
    this.parents = scratch.empty();
  }

  void mine(RuleCollector rules) {
    readLinks();
    Longs ownUses = countUses();
    Longs uses = scratch.zeros(terms.size());
    Longs sizes = scratch.zeros(terms.size());
    Walk walk = new Walk();
    progress.stage("Measuring terms", terms.size(), "terms");
    for (long term = 0; term < terms.size(); term++) {
      long own = ownUses.get(term);
      walk.upFrom(
          term,
          above -> {
            uses.increase(above, own);
            sizes.increase(above, own + 1);
            return true;
          });
    }
    progress.stage("Weighing broader terms", terms.size(), "terms");
    for (long term = 0; term < terms.size(); term++) {
      long source = term;
      walk.upFrom(
          source,
          above -> {
            long size = sizes.get(above);
            Candidate candidate =
                new Candidate(
                    Candidate.Form.BROADER,
                    terms.get(above),
                    sizes.get(source),
                    size,
                    uses.get(above),
                    size);
            if (above != source) {
              rules.offer(candidate);
            }
            // Sizes only grow on the way up, so nothing beyond a too general term can be kept.
            return rules.isInReach(candidate);
          });
      rules.finishTerm(terms.get(source));
    }
  }

  private void readLinks() {
    try (RecordSorter links = new RecordSorter(null)) {
      facts.scan(
          "Reading the hierarchy",
          Source.Order.POS,
          (subject, predicate, object) -> {
            if (isLink(predicate)) {
              // Both ends are recorded, so that a term without parents is numbered too.
              links.add(subject, object, Facts.contains(upwards, predicate) ? 1 : 0, 0);
              links.add(object, subject, Facts.contains(downwards, predicate) ? 1 : 0, 0);
            }
          });
      RecordCursor cursor = links.sorted();
      while (cursor.next()) {
        long[] link = cursor.record();
        if (terms.size() == 0 || terms.get(terms.size() - 1) != link[0]) {
          terms.append(link[0]);
          bounds.append(parents.size());
        }
        if (link[2] == 1) {
          parents.append(link[1]);
        }
      }
    }
    bounds.append(parents.size());
    for (long i = 0; i < parents.size(); i++) {
      parents.set(i, indexOf(parents.get(i)));
    }
  }

  private Longs countUses() {
    Longs uses = scratch.zeros(terms.size());
    facts.scan(
        "Counting the uses of each term",
        Source.Order.POS,
        (subject, predicate, object) -> {
          if (!isLink(predicate)) {
            countUse(uses, predicate);
            countUse(uses, object);
          }
        });
    return uses;
  }

  private void countUse(Longs uses, long id) {
    long term = indexOf(id);
    if (term >= 0) {
      uses.increase(term, 1);
    }
  }

  private boolean isLink(long predicate) {
    return Facts.contains(upwards, predicate) || Facts.contains(downwards, predicate);
  }

  private long indexOf(long id) {
    return terms.search(0, terms.size(), id);
  }

  /** A breadth-first search, which meets each term once in spite of diamonds and cycles. */
  private final class Walk {
    private final Longs lastMetIn = scratch.zeros(terms.size());
    private final Longs queue = scratch.empty();
    private long round;

    /** Visits the term itself, and goes on above each term for which the visitor returns true. */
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
}
