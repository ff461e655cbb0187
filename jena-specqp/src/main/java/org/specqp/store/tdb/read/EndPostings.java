package org.specqp.store.tdb.read;

import java.util.Objects;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Postings;
import org.specqp.store.RecordCursor;
import org.specqp.store.SortedIds;
import org.specqp.store.Terms;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.store.tdb.format.Keys;

/**
 * All the subjects or all the objects of a relation, each with the score of its best triple. They
 * are read from the lists of that end, which follow one another in the order of ids.
 */
record EndPostings(IndexRecords records, int tag, long size, LongToDoubleFunction bestOfList)
    implements Postings {
  /** Reading so many records costs about as much as a search past them. */
  private static final int READS_PER_SEARCH = 24;

  @Override
  public int read(long from, long[] ids, double[] scores) {
    Ends ends = new Ends();
    int count = 0;
    for (long next = from; count < ids.length && ends.moveTo(next); next = ids[count++] + 1) {
      ids[count] = ends.id;
      scores[count] = ends.best();
    }
    return count;
  }

  @Override
  public void intersect(long[] ids, int count, Hits hits) {
    Ends ends = new Ends();
    int at = 0;
    while (at < count && ends.moveTo(ids[at])) {
      at = SortedIds.seek(ids, at, count, ends.id);
      if (at < count && ids[at] == ends.id) {
        hits.accept(at++, ends.best());
      }
    }
  }

  private final class Ends {
    private @Nullable RecordCursor rows;
    private long id = Long.MIN_VALUE;

    /** Moves to the first record of the first end from an id on, if there is one. */
    boolean moveTo(long from) {
      for (int read = 0; rows != null && id < from && read < READS_PER_SEARCH; read++) {
        step(rows);
      }
      if (rows == null || id < from) {
        rows = records.from(tag, from, Keys.FIRST, Keys.FIRST);
        step(rows);
      }
      return id != Terms.ANY;
    }

    private void step(RecordCursor cursor) {
      id = cursor.next() ? cursor.record()[1] : Terms.ANY;
    }

    double best() {
      RecordCursor cursor = Objects.requireNonNull(rows);
      long end = id;
      long best = Long.MAX_VALUE;
      for (int read = 0; id == end; read++, step(cursor)) {
        if (read == Keys.SHORT_LIST) {
          return bestOfList.applyAsDouble(end);
        }
        best = Math.min(best, cursor.record()[3]);
      }
      return Keys.score(best);
    }
  }
}
