package org.specqp.store.tdb.build;

import java.nio.file.Path;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Terms;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.data.TdbTriples;
import org.specqp.store.tdb.format.KeySorter;
import org.specqp.store.tdb.format.Keys;
import org.specqp.store.tdb.format.ValueKeys;
import org.specqp.util.Budget;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordSorter;

/**
 * Derives the index's records from the data, in bounded memory. Each graph is read once; sorting
 * its triples together with its annotations pairs them up, and a second sort gives the index's
 * order.
 */
final class IndexBuilder implements AutoCloseable {
  private static final int PROGRESS_STEP = 1 << 14;

  private final TdbTriples.Source source;
  private final ScoreSettings settings;
  private final @Nullable Path scratch;
  private final LongConsumer progress;
  private final Claims reader;
  private final KeySorter records;

  private long statements;
  private long annotated;
  private long subjectScored;
  private long defaulted;
  private long unasserted;

  /** The progress is a count of statements: half of one for reading it, and half for its claims. */
  IndexBuilder(
      Storage storage,
      ScoreSettings settings,
      KnownTriples known,
      @Nullable Path scratch,
      LongConsumer progress) {
    this.source =
        new TdbTriples.Source(
            storage, storage.bulkTerms(), settings, null, quad -> true, Budget.unlimited());
    this.settings = settings;
    this.scratch = scratch;
    this.progress = progress;
    this.records = new KeySorter(scratch);
    this.reader = new Claims(source, known, records);
  }

  /** Finds the records of a new index, whose relations it numbers. */
  void scoreAll() {
    long[] last = {0};
    scoreAll(
        (graph, predicate) -> {
          if (++last[0] > Keys.MOST_RELATIONS) {
            throw new IllegalStateException("Too many pairs of a graph and a predicate to index");
          }
          records.accept(Keys.RELATIONS, graph, predicate, last[0]);
          return last[0];
        });
    records.accept(Keys.LAST_RELATION, 0, 0, last[0]);
  }

  /** Reports the records that were found in order, and among them the values of their objects. */
  void writeTo(Keys.Sink sink) {
    int listTag = 0;
    long object = 0;
    for (RecordCursor sorted = records.sorted(); sorted.next(); ) {
      long[] record = sorted.record();
      int tag = (int) record[0];
      sink.accept(tag, record[1], record[2], record[3]);
      if (Keys.kind(tag) == Keys.BY_OBJECT && (tag != listTag || record[1] != object)) {
        listTag = tag;
        object = record[1];
        // Objects come in the order of their ids, which is that of the file of nodes.
        ValueKeys.forEachRecord(tag & Keys.MOST_RELATIONS, object, source.terms(), sink);
      }
    }
  }

  long size() {
    return records.size();
  }

  BuildReport report() {
    return new BuildReport(
        annotated + subjectScored + defaulted,
        annotated,
        subjectScored,
        defaulted,
        unasserted + reader.unasserted(),
        reader.invalid(),
        reader.invalidExamples());
  }

  /** Finds the scores and aliases that an index with these relation numbers should hold. */
  void scoreAll(LongBinaryOperator relations) {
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
  }

  private void scoreGraph(long graph, LongBinaryOperator relations, @Nullable RecordSorter union) {
    try (RecordSorter claims = new RecordSorter(scratch)) {
      long before = statements;
      reader.collect(
          graph,
          claims,
          () -> {
            if (++statements % PROGRESS_STEP == 0) {
              progress.accept((before + statements) / 2);
            }
          });
      double weight = (statements - before) / 2.0 / Math.max(1, claims.size());
      long paired = 0;
      GraphWriter writer = new GraphWriter(graph, relations);
      long[] best = {Terms.ANY, 0, 0, 0};
      long pending = 0;
      for (RecordCursor sorted = claims.sorted(); sorted.next(); ) {
        long[] claim = sorted.record();
        if (++paired % PROGRESS_STEP == 0) {
          progress.accept((before + statements) / 2 + (long) (paired * weight));
        }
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
    if (claim == Claims.DEFAULTED) {
      defaulted++;
      return settings.defaultScore();
    }
    subjectScored++;
    return Double.longBitsToDouble(claim & ~Claims.ASSERTED);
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
      Keys.forEachRecord(relation, triple[1], triple[2], score, records);
    }
  }
}
