package org.specqp.store.tdb.format;

import java.util.function.LongToDoubleFunction;
import org.specqp.store.Postings;
import org.specqp.store.Terms;
import org.specqp.store.words.Hits;
import org.specqp.util.SortedIds;

/**
 * All the subjects or all the objects of a relation, each with the score of its best triple. They
 * are read from the lists of that end, which are a range of a base's rows.
 *
 * @param bestOfList answers for a list that is long, or has changed
 */
record EndPostings(
    IndexRecords index, int tag, long start, long end, long size, LongToDoubleFunction bestOfList)
    implements Postings {
  private static final int FIXED_END = 1;
  private static final int SCORE = 3;
  private static final int LONGEST_READ = 32;

  @Override
  public int read(long from, long[] ids, double[] scores) {
    Ends ends = new Ends();
    int count = 0;
    for (long id = ends.from(from); count < ids.length && id != Terms.ANY; id = ends.from(id + 1)) {
      ids[count] = id;
      scores[count] = ends.best(id);
      count += scores[count] >= 0 ? 1 : 0;
    }
    return count;
  }

  @Override
  public void intersect(long[] ids, int count, Hits hits) {
    Ends ends = new Ends();
    for (int at = 0; at < count; ) {
      long id = ends.from(ids[at]);
      at = SortedIds.seek(ids, at, count, id);
      if (at < count && ids[at] == id) {
        double best = ends.best(id);
        if (best >= 0) {
          hits.accept(at, best);
        }
        at++;
      }
    }
  }

  /** Moves forward through the base and through the changes. */
  private final class Ends {
    private final TableReader reader = new TableReader(index.base());
    private long row = start;
    private long changed = index.nextChanged(tag, Keys.FIRST);

    /** Returns the first end from an id on that has a list or had one, or {@link Terms#ANY}. */
    long from(long id) {
      row = reader.seekIn(row, end, FIXED_END, id);
      changed = changed < id ? index.nextChanged(tag, id) : changed;
      return row < end ? Math.min(changed, reader.get(row, FIXED_END)) : changed;
    }

    double best(long id) {
      long limit = Math.min(end, row + LONGEST_READ);
      long after = id == changed ? limit : reader.seekIn(row, limit, FIXED_END, id + 1);
      if (id == changed || after == row + LONGEST_READ) {
        return bestOfList.applyAsDouble(id);
      }
      long best = Long.MAX_VALUE;
      for (; row < after; row++) {
        best = Math.min(best, reader.get(row, SCORE));
      }
      return Keys.score(best);
    }
  }
}
