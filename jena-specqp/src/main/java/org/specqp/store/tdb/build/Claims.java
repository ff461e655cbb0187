package org.specqp.store.tdb.build;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.jena.vocabulary.RDF;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.TripleScorer;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.store.tdb.data.InvalidScores;
import org.specqp.store.tdb.data.Reifiers;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.data.TdbTriples;
import org.specqp.store.tdb.format.Keys;
import org.specqp.util.RecordSorter;

/**
 * Reads graphs for what claims to score their triples, as records of predicate, subject, object and
 * claim. Statements come by subject, so the usual subjects and reifiers need no look-up at all; any
 * other goes the general way of {@link TripleScorer} and {@link Reifiers}.
 */
final class Claims {
  /** Marks the score of an asserted triple, so that it sorts after all of its annotations. */
  static final long ASSERTED = Long.MIN_VALUE;

  /** An asserted triple with no score from its subject. */
  static final long DEFAULTED = -1;

  private static final int EXAMPLES = 5;
  private static final int LARGEST_GROUP = 256;
  private static final int CACHE_BITS = 14;

  private final TdbTriples.Source source;
  private final KnownTriples known;
  private final Keys.Sink notes;
  private final long reifies;
  private final long[] predicates = new long[LARGEST_GROUP];
  private final long[] objects = new long[LARGEST_GROUP];
  private final long[] cachedIds = new long[1 << CACHE_BITS];
  private final double[] cachedScores = new double[1 << CACHE_BITS];
  private final List<String> invalidExamples = new ArrayList<>();
  private long unasserted;
  private long invalid;

  /** The notes are records of the index that the statements call for on the way. */
  Claims(TdbTriples.Source source, KnownTriples known, Keys.Sink notes) {
    this.source = source;
    this.known = known;
    this.notes = notes;
    this.reifies = source.terms().id(RDF.Nodes.reifies);
    Arrays.fill(cachedIds, Terms.ANY);
  }

  /** Writes a claim for every triple and every annotation, and says when it reads a statement. */
  void collect(long graph, RecordSorter claims, Runnable tick) {
    TdbTriples triples = new TdbTriples(source, graph);
    Groups groups = new Groups(triples, claims);
    triples.visit(
        Terms.ANY,
        Terms.ANY,
        Terms.ANY,
        (subject, predicate, object) -> {
          tick.run();
          groups.add(subject, predicate, object);
          return true;
        });
    groups.flush();
  }

  /** Returns the number of annotations whose predicate no triple has. */
  long unasserted() {
    return unasserted;
  }

  long invalid() {
    return invalid;
  }

  List<String> invalidExamples() {
    return List.copyOf(invalidExamples);
  }

  private double score(long id) {
    int slot = (int) ((id * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - CACHE_BITS));
    if (cachedIds[slot] != id) {
      cachedScores[slot] = Scores.parse(source.terms().node(id));
      cachedIds[slot] = id;
    }
    return cachedScores[slot];
  }

  /** One graph's statements, held until their subject changes. */
  private final class Groups {
    private final TripleScorer scorer;
    private final Reifiers reifiers;
    private final RecordSorter claims;
    private long subject = Terms.ANY;
    private int size;
    private boolean whole = true;

    Groups(TdbTriples graph, RecordSorter claims) {
      this.scorer = new TripleScorer(graph, source.settings());
      this.reifiers = new Reifiers(graph);
      this.claims = claims;
    }

    void add(long next, long predicate, long object) {
      if (next != subject) {
        flush();
        subject = next;
        whole = true;
      } else if (size == LARGEST_GROUP) {
        whole = false;
        flush();
      }
      predicates[size] = predicate;
      objects[size++] = object;
    }

    void flush() {
      if (size == 0) {
        return;
      }
      double inherited = subjectScore();
      boolean done =
          whole && (inherited < 0 || inherited == source.settings().baseScore()) && annotate();
      long claim = inherited < 0 ? DEFAULTED : ASSERTED | Double.doubleToRawLongBits(inherited);
      for (int i = 0; i < size; i++) {
        long predicate = predicates[i];
        if (!scorer.isBookkeeping(predicate)) {
          claims.add(predicate, subject, objects[i], claim);
        }
        if (!done && scorer.describes(predicate)) {
          reifiers.writeNotes(new IdTriple(subject, predicate, objects[i]), scorer, notes);
        }
        if (scorer.isScoreProperty(predicate) ? !done : isInvalidSubjectScore(i)) {
          collectScore(new IdTriple(subject, predicate, objects[i]));
        }
      }
      size = 0;
    }

    private boolean isInvalidSubjectScore(int i) {
      return scorer.isSubjectProperty(predicates[i]) && score(objects[i]) < 0;
    }

    private double subjectScore() {
      if (!whole || source.settings().subjectProperty() == null) {
        return scorer.subjectScore(subject);
      }
      double best = Scores.ABSENT;
      for (int i = 0; i < size; i++) {
        if (scorer.isSubjectProperty(predicates[i])) {
          best = Math.max(best, score(objects[i]));
        }
      }
      return best;
    }

    /** Writes the claims of a reifier of one known triple, and tells whether the subject is one. */
    private boolean annotate() {
      IdTriple triple = null;
      for (int i = 0; i < size; i++) {
        long predicate = predicates[i];
        if (scorer.isScoreProperty(predicate)) {
          if (score(objects[i]) < 0) {
            return false;
          }
        } else if (scorer.describes(predicate)) {
          triple =
              predicate == reifies && triple == null ? known.tripleOf(subject, objects[i]) : null;
          if (triple == null || scorer.isBookkeeping(triple.predicate())) {
            return false;
          }
        }
      }
      for (int i = 0; triple != null && i < size; i++) {
        if (scorer.isScoreProperty(predicates[i])) {
          claim(triple, score(objects[i]));
        }
      }
      return triple != null;
    }

    private void claim(IdTriple triple, double score) {
      claims.add(triple.predicate(), triple.subject(), triple.object(), Keys.descending(score));
    }

    private void collectScore(IdTriple statement) {
      double score = score(statement.object());
      if (score < 0) {
        String problem = InvalidScores.describe(statement, source.terms(), scorer, reifiers);
        if (problem != null && invalid++ < EXAMPLES) {
          invalidExamples.add(problem);
        }
        return;
      }
      reifiers.forEachTriple(
          statement.subject(),
          List.of(),
          triple -> {
            if (!TdbTerms.isStored(triple.predicate())) {
              unasserted++;
            } else if (!scorer.isBookkeeping(triple.predicate())) {
              claim(triple, score);
            }
          });
    }
  }
}
