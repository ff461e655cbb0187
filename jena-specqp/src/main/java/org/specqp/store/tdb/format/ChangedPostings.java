package org.specqp.store.tdb.format;

import java.util.Arrays;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Postings;
import org.specqp.store.Scores;
import org.specqp.store.words.Hits;
import org.specqp.util.SortedIds;

/** A base's list with the changes to it since. */
final class ChangedPostings implements Postings {
  private final Postings stored;

  /** The ids that changed, with their scores now; those that are gone have a negative. */
  private long[] changed = new long[4];

  private double[] changedScores = new double[4];
  private int changes;
  private long size;

  ChangedPostings(Postings stored, Delta.Changes records) {
    this.stored = stored;
    this.size = stored.size();
    while (records.next()) {
      long id = records.record()[2];
      if (changes == 0 || changed[changes - 1] != id) {
        if (changes == changed.length) {
          changed = Arrays.copyOf(changed, 2 * changes);
          changedScores = Arrays.copyOf(changedScores, 2 * changes);
        }
        changed[changes] = id;
        changedScores[changes++] = Scores.ABSENT;
      }
      if (records.isAdded()) {
        changedScores[changes - 1] = Keys.score(records.record()[3]);
      }
      size += records.isAdded() ? 1 : -1;
    }
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public long bytes() {
    return stored.bytes() + 16L * changed.length;
  }

  @Override
  public int read(long from, long[] ids, double[] scores) {
    long[] storedIds = new long[ids.length];
    double[] storedScores = new double[ids.length];
    int loaded = stored.read(from, storedIds, storedScores);
    int next = 0;
    int change = SortedIds.seek(changed, 0, changes, from);
    int count = 0;
    while (count < ids.length) {
      if (next == storedIds.length) {
        loaded = stored.read(storedIds[next - 1] + 1, storedIds, storedScores);
        next = 0;
      }
      if (change < changes && (next == loaded || changed[change] <= storedIds[next])) {
        next += next < loaded && changed[change] == storedIds[next] ? 1 : 0;
        ids[count] = changed[change];
        scores[count] = changedScores[change++];
        count += scores[count] >= 0 ? 1 : 0;
      } else if (next < loaded) {
        ids[count] = storedIds[next];
        scores[count++] = storedScores[next++];
      } else {
        break;
      }
    }
    return count;
  }

  @Override
  public void intersect(long[] ids, int count, Hits hits) {
    stored.intersect(
        ids,
        count,
        (position, score) -> {
          if (Arrays.binarySearch(changed, 0, changes, ids[position]) < 0) {
            hits.accept(position, score);
          }
        });
    new ArrayPostings(changed, changedScores, changes)
        .intersect(
            ids,
            count,
            (position, score) -> {
              if (score >= 0) {
                hits.accept(position, score);
              }
            });
  }
}
