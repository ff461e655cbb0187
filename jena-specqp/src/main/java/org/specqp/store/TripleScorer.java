package org.specqp.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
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
  private final long[] describing;
  private final long[] bookkeeping;
  private final long subjectProperty;
  private final boolean hasTripleTerms;
  private final boolean hasScores;
  private final List<long[]> usedParts;

  private long lastSubject = Terms.ANY;
  private double lastSubjectScore;

  public TripleScorer(Triples graph, ScoreSettings settings) {
    Terms terms = graph.terms();
    Node property = settings.subjectProperty();
    this.graph = graph;
    this.settings = settings;
    this.scoreProperties = settings.properties().stream().mapToLong(terms::id).toArray();
    this.reifies = terms.id(RDF.Nodes.reifies);
    List<Node> all =
        Stream.concat(ScoreSettings.REIFICATION.stream(), settings.properties().stream()).toList();
    this.describing = all.stream().mapToLong(terms::id).toArray();
    this.bookkeeping = all.stream().filter(settings::isBookkeeping).mapToLong(terms::id).toArray();
    this.subjectProperty = property == null ? Terms.ANY : terms.id(property);
    this.hasScores = Arrays.stream(scoreProperties).anyMatch(this::isUsed);
    this.hasTripleTerms = hasScores && isUsed(reifies);
    this.usedParts =
        ScoreSettings.BY_PARTS.stream()
            .map(parts -> parts.stream().mapToLong(terms::id).toArray())
            .filter(parts -> hasScores && isUsed(parts[0]))
            .toList();
  }

  private boolean isUsed(long predicate) {
    return graph.contains(Terms.ANY, predicate, Terms.ANY);
  }

  public boolean isScoreProperty(long predicate) {
    return isAmong(predicate, scoreProperties);
  }

  private static boolean isAmong(long id, long[] ids) {
    for (long each : ids) {
      if (each == id) {
        return true;
      }
    }
    return false;
  }

  public boolean isSubjectProperty(long predicate) {
    return predicate == subjectProperty;
  }

  /** Tells whether a predicate ties a reifier to its triple, or gives it a score. */
  public boolean describes(long predicate) {
    return isAmong(predicate, describing);
  }

  public boolean isBookkeeping(long predicate) {
    return isAmong(predicate, bookkeeping);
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
    if (!hasScores) {
      return found;
    }
    for (long term : graph.termsFor(subject, predicate, object)) {
      // Before RDF 1.2, the quoted triple itself had the score.
      found.add(term);
      if (hasTripleTerms) {
        graph.visit(Terms.ANY, reifies, term, (reifier, p, o) -> found.add(reifier));
      }
    }
    for (long[] parts : usedParts) {
      long[] objects = graph.spellings(object);
      for (long reifier : candidates(parts, subject, objects)) {
        if (!graph.visit(reifier, parts[2], Terms.ANY, (r, p, named) -> !isAmong(named, objects))
            && graph.contains(reifier, parts[0], subject)
            && graph.contains(reifier, parts[1], predicate)) {
          found.add(reifier);
        }
      }
    }
    return found;
  }

  /** Goes by the end that fewer reifiers name, so that a hub does not make scoring quadratic. */
  private List<Long> candidates(long[] parts, long subject, long[] objects) {
    for (long most = FEW_REIFIERS; ; most *= 4) {
      long limit = most;
      List<Long> found = new ArrayList<>();
      Triples.Visitor collect = (reifier, p, o) -> found.add(reifier) && found.size() < limit;
      if (graph.visit(Terms.ANY, parts[0], subject, collect)) {
        return found;
      }
      found.clear();
      if (Arrays.stream(objects)
          .allMatch(object -> graph.visit(Terms.ANY, parts[2], object, collect))) {
        return found;
      }
    }
  }
}
