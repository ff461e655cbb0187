package org.specqp.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.RDF;

/**
 * Works out a triple's raw score from the graph itself. It is the one definition that scans and the
 * index share, and holds for as long as the graph does not change.
 */
public final class TripleScorer {
  private static final int FEW_REIFIERS = 16;

  private final Triples graph;
  private final ScoreSettings settings;
  private final long[] scoreProperties;
  private final long reifies;
  private final long rdfSubject;
  private final long rdfPredicate;
  private final long rdfObject;
  private final long subjectProperty;
  private final boolean hasTripleTerms;
  private final boolean hasClassicReifiers;

  private long lastSubject = Terms.ANY;
  private double lastSubjectScore;

  public TripleScorer(Triples graph, ScoreSettings settings) {
    Terms terms = graph.terms();
    Node property = settings.subjectProperty();
    this.graph = graph;
    this.settings = settings;
    this.scoreProperties = settings.properties().stream().mapToLong(terms::id).toArray();
    this.reifies = terms.id(RDF.Nodes.reifies);
    this.rdfSubject = terms.id(RDF.Nodes.subject);
    this.rdfPredicate = terms.id(RDF.Nodes.predicate);
    this.rdfObject = terms.id(RDF.Nodes.object);
    this.subjectProperty = property == null ? Terms.ANY : terms.id(property);
    boolean hasScores = Arrays.stream(scoreProperties).anyMatch(this::isUsed);
    this.hasTripleTerms = hasScores && isUsed(reifies);
    this.hasClassicReifiers = hasScores && isUsed(rdfSubject);
  }

  private boolean isUsed(long predicate) {
    return graph.contains(Terms.ANY, predicate, Terms.ANY);
  }

  public boolean isScoreProperty(long predicate) {
    for (long property : scoreProperties) {
      if (property == predicate) {
        return true;
      }
    }
    return false;
  }

  public boolean isSubjectProperty(long predicate) {
    return predicate == subjectProperty;
  }

  public boolean isBookkeeping(long predicate) {
    return predicate == reifies
        || predicate == rdfSubject
        || predicate == rdfPredicate
        || predicate == rdfObject
        || isScoreProperty(predicate);
  }

  /** Returns the raw score of a triple that the graph asserts. */
  public double score(long subject, long predicate, long object) {
    double best = Scores.ABSENT;
    for (long reifier : reifiers(subject, predicate, object)) {
      for (long property : scoreProperties) {
        best = Math.max(best, highest(reifier, property));
      }
    }
    if (best >= 0) {
      return best;
    }
    double inherited = subjectScore(subject);
    return inherited >= 0 ? inherited : settings.defaultScore();
  }

  /** Returns the score that a subject gives its triples, or {@link Scores#ABSENT}. */
  public double subjectScore(long subject) {
    if (settings.subjectScore() == null) {
      return Scores.ABSENT;
    }
    if (subject != lastSubject) {
      lastSubjectScore =
          settings.countsInlinks() ? inlinks(subject) : highest(subject, subjectProperty);
      lastSubject = subject;
    }
    return lastSubjectScore;
  }

  private double inlinks(long node) {
    double[] count = {0};
    graph.visit(
        Terms.ANY,
        Terms.ANY,
        node,
        (s, p, o) -> {
          count[0] += isBookkeeping(p) ? 0 : 1;
          return true;
        });
    return count[0];
  }

  private double highest(long subject, long property) {
    double[] best = {Scores.ABSENT};
    graph.visit(
        subject,
        property,
        Terms.ANY,
        (s, p, value) -> {
          best[0] = Math.max(best[0], Scores.parse(graph.terms().node(value)));
          return true;
        });
    return best[0];
  }

  private List<Long> reifiers(long subject, long predicate, long object) {
    List<Long> found = new ArrayList<>(2);
    if (hasTripleTerms) {
      for (long term : graph.termsFor(subject, predicate, object)) {
        graph.visit(Terms.ANY, reifies, term, (reifier, p, o) -> found.add(reifier));
      }
    }
    if (hasClassicReifiers) {
      for (long reifier : classicCandidates(subject, object)) {
        if (graph.contains(reifier, rdfObject, object)
            && graph.contains(reifier, rdfSubject, subject)
            && graph.contains(reifier, rdfPredicate, predicate)) {
          found.add(reifier);
        }
      }
    }
    return found;
  }

  /** Goes by the end that fewer reifiers name, so that a hub does not make scoring quadratic. */
  private List<Long> classicCandidates(long subject, long object) {
    for (long most = FEW_REIFIERS; ; most *= 4) {
      long limit = most;
      List<Long> found = new ArrayList<>();
      Triples.Visitor collect = (reifier, p, o) -> found.add(reifier) && found.size() < limit;
      if (graph.visit(Terms.ANY, rdfSubject, subject, collect)) {
        return found;
      }
      found.clear();
      if (graph.visit(Terms.ANY, rdfObject, object, collect)) {
        return found;
      }
    }
  }
}
