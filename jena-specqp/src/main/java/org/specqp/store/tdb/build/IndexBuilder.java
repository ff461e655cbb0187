package org.specqp.store.tdb.build;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Budget;
import org.specqp.store.RecordCursor;
import org.specqp.store.RecordSorter;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.TripleScorer;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.store.tdb.data.InvalidScores;
import org.specqp.store.tdb.data.Reifiers;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.data.TdbTriples;
import org.specqp.store.tdb.format.Keys;

/**
 * Derives the index's records from the data, in bounded memory. Each graph is read once; sorting
 * its triples together with its annotations pairs them up, and a second sort gives the tree's
 * order.
 */
final class IndexBuilder implements AutoCloseable {
  private static final int EXAMPLES = 5;
  private static final long PROGRESS_EVERY = 1_000_000;

  /** Marks the score of an asserted triple, so that it sorts after all of its annotations. */
  private static final long ASSERTED = Long.MIN_VALUE;

  /** An asserted triple with no score from its subject. */
  private static final long DEFAULTED = -1;

  private final TdbTriples.Source source;
  private final ScoreSettings settings;
  private final @Nullable Path scratch;
  private final Consumer<String> progress;
  private final RecordSorter records;
  private final List<String> invalidExamples = new ArrayList<>();
  private long statements;
  private long annotated;
  private long subjectScored;
  private long defaulted;
  private long unasserted;
  private long invalid;

  IndexBuilder(
      Storage storage, ScoreSettings settings, @Nullable Path scratch, Consumer<String> progress) {
    this.source =
        new TdbTriples.Source(
            storage, storage.bulkTerms(), settings, null, quad -> true, Budget.unlimited());
    this.settings = settings;
    this.scratch = scratch;
    this.progress = progress;
    this.records = new RecordSorter(scratch);
  }

  /** Returns the records of a new index, without statistics. */
  RecordCursor newIndex() {
    long[] last = {0};
    scoreAll(
        (graph, predicate) -> {
          if (++last[0] > Keys.MOST_RELATIONS) {
            throw new IllegalStateException("Too many pairs of a graph and a predicate to index");
          }
          records.add(Keys.RELATIONS, graph, predicate, last[0]);
          return last[0];
        });
    records.add(Keys.LAST_RELATION, 0, 0, last[0]);
    records.add(Keys.STAMP, 0, source.storage().roots(), source.storage().checksum());
    return records.sorted();
  }

  /** Returns the scores and aliases that an index with these relation numbers should hold. */
  RecordCursor expected(LongBinaryOperator relations) {
    scoreAll(relations);
    return records.sorted();
  }

  BuildReport report() {
    return new BuildReport(
        annotated + subjectScored + defaulted,
        annotated,
        subjectScored,
        defaulted,
        unasserted,
        invalid,
        List.copyOf(invalidExamples));
  }

  private void scoreAll(LongBinaryOperator relations) {
    scoreGraph(TdbTerms.DEFAULT_GRAPH, relations, null);
    try (RecordSorter union = new RecordSorter(scratch)) {
      source.storage().forEachNamedGraph(graph -> scoreGraph(graph, relations, union));
      GraphWriter writer = new GraphWriter(TdbTerms.UNION_GRAPH, relations);
      long[] previous = {Terms.ANY, 0, 0, 0};
      for (RecordCursor scores = union.sorted(); scores.next(); ) {
        long[] record = scores.record();
        if (!sameTriple(record, previous)) {
          writer.write(record, Keys.score(record[3]));
          System.arraycopy(record, 0, previous, 0, previous.length);
        }
      }
    }
    progress.accept("sorting and writing the index");
  }

  private void scoreGraph(long graph, LongBinaryOperator relations, @Nullable RecordSorter union) {
    try (RecordSorter claims = new RecordSorter(scratch)) {
      collectClaims(new TdbTriples(source, graph), claims);
      GraphWriter writer = new GraphWriter(graph, relations);
      long[] best = {Terms.ANY, 0, 0, 0};
      long pending = 0;
      for (RecordCursor sorted = claims.sorted(); sorted.next(); ) {
        long[] claim = sorted.record();
        if (!sameTriple(claim, best)) {
          unasserted += pending;
          pending = 0;
          System.arraycopy(claim, 0, best, 0, best.length);
        }
        if (claim[3] >= 0) {
          pending++;
          continue;
        }
        pending = 0;
        double score = count(best[3]);
        writer.write(claim, score);
        if (union != null) {
          union.add(claim[0], claim[1], claim[2], Keys.descending(score));
        }
      }
      unasserted += pending;
    }
  }

  /** Returns the score that a triple's best claim gives it, and counts where it came from. */
  private double count(long claim) {
    if (claim >= 0) {
      annotated++;
      return Keys.score(claim);
    }
    if (claim == DEFAULTED) {
      defaulted++;
      return settings.defaultScore();
    }
    subjectScored++;
    return Double.longBitsToDouble(claim & ~ASSERTED);
  }

  /** Writes (predicate, subject, object, claim) for every triple and for every annotation. */
  private void collectClaims(TdbTriples graph, RecordSorter claims) {

    TripleScorer scorer = new TripleScorer(graph, settings);
    Reifiers reifiers = new Reifiers(graph);
    graph.visit(
        Terms.ANY,
        Terms.ANY,
        Terms.ANY,
        (subject, predicate, object) -> {
          if (++statements % PROGRESS_EVERY == 0) {
            progress.accept("scored " + statements / PROGRESS_EVERY + " million statements");
          }
          if (!scorer.isBookkeeping(predicate)) {
            double score = scorer.subjectScore(subject);
            long claim = score < 0 ? DEFAULTED : ASSERTED | Double.doubleToRawLongBits(score);
            claims.add(predicate, subject, object, claim);
          } else {
            reifiers.writeNotes(new IdTriple(subject, predicate, object), scorer, records::add);
          }
          if (scorer.isScoreProperty(predicate) || scorer.isSubjectProperty(predicate)) {
            collectScore(new IdTriple(subject, predicate, object), scorer, reifiers, claims);
          }
          return true;
        });
  }

  private void collectScore(
      IdTriple statement, TripleScorer scorer, Reifiers reifiers, RecordSorter claims) {
    double score = Scores.parse(source.terms().node(statement.object()));
    if (score < 0) {
      String problem = InvalidScores.describe(statement, source.terms(), scorer, reifiers);
      if (problem != null && invalid++ < EXAMPLES) {
        invalidExamples.add(problem);
      }
    } else if (scorer.isScoreProperty(statement.predicate())) {
      reifiers.forEachTriple(
          statement.subject(),
          List.of(),
          triple -> {
            if (!TdbTerms.isStored(triple.predicate())) {
              unasserted++;
            } else if (!scorer.isBookkeeping(triple.predicate())) {
              claims.add(
                  triple.predicate(), triple.subject(), triple.object(), Keys.descending(score));
            }
          });
    }
  }

  private static boolean sameTriple(long[] left, long[] right) {
    return left[0] == right[0] && left[1] == right[1] && left[2] == right[2];
  }

  @Override
  public void close() {
    records.close();
  }

  /** Takes one graph's triples, grouped by predicate, and asks for each relation's number once. */
  private final class GraphWriter {
    private final long graph;
    private final LongBinaryOperator relations;
    private final Keys.Sink sink = records::add;
    private long predicate = Terms.ANY;
    private int relation;

    GraphWriter(long graph, LongBinaryOperator relations) {
      this.graph = graph;
      this.relations = relations;
    }

    void write(long[] triple, double score) {
      if (triple[0] != predicate) {
        predicate = triple[0];
        relation = (int) relations.applyAsLong(graph, predicate);
      }
      Keys.forEachRecord(relation, triple[1], triple[2], score, sink);
    }
  }
}
