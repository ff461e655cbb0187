package org.specqp.store.tdb.format;

import static org.specqp.store.tdb.format.Keys.FIRST;
import static org.specqp.store.tdb.format.Keys.LAST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import org.specqp.store.Histogram;
import org.specqp.store.Postings;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.util.RecordCursor;

/**
 * The records that {@link Keys} describes, as one transaction sees them: a base with its changes.
 * Nothing that it returns shows how they are divided between the two. Not thread-safe.
 */
public final class IndexRecords {
  /** A histogram has 16 buckets for each doubling of the score. */
  private static final long WITHIN_BUCKET = (1L << 48) - 1;

  private final PackedTable base;
  private final TableReader reader;
  private Delta delta;

  public IndexRecords(PackedTable base, Delta delta) {
    this.base = base;
    this.reader = new TableReader(base);
    this.delta = delta;
  }

  public PackedTable base() {
    return base;
  }

  public Delta delta() {
    return delta;
  }

  /** Adds a record that is absent, with sign 1, or takes away one that is present, with -1. */
  public void change(int sign, int tag, long first, long second, long third) {
    delta = delta.with(sign, tag, first, second, third);
    if (Keys.isById(tag)) {
      delta = delta.with(sign, Keys.ranked(tag), first, third, second);
    }
  }

  /** Returns the records of the tags from one up to, but not including, another. */
  public RecordCursor tags(int from, int to) {
    return between(new long[] {from, FIRST, FIRST, FIRST}, new long[] {to, FIRST, FIRST, FIRST});
  }

  /** Reports, in order, all records but those that a base derives from the others. */
  public void forEachUnranked(Keys.Sink sink) {
    BaseWriter.copy(tags(0, Keys.ranked(Keys.BY_SUBJECT)), sink);
    BaseWriter.copy(tags(Keys.VALUES, Integer.MAX_VALUE), sink);
  }

  /** Returns the records of a tag from one on. */
  public RecordCursor from(int tag, long first, long second, long third) {
    return between(new long[] {tag, first, second, third}, end(tag));
  }

  public RecordCursor scan(int tag, long first) {
    return scanFrom(tag, first, FIRST, FIRST);
  }

  public RecordCursor scan(int tag, long first, long second) {
    return between(new long[] {tag, first, second, FIRST}, new long[] {tag, first, second, LAST});
  }

  /** Returns the records that share a tag and a first field, from one on. */
  RecordCursor scanFrom(int tag, long first, long second, long third) {
    return between(new long[] {tag, first, second, third}, end(tag, first));
  }

  private static long[] end(int tag) {
    return new long[] {tag + 1L, FIRST, FIRST, FIRST};
  }

  private static long[] end(int tag, long first) {
    return first == LAST ? end(tag) : new long[] {tag, first + 1, FIRST, FIRST};
  }

  private RecordCursor between(long[] from, long[] to) {
    long start = row(from);
    return changed(reader.rows(start, rowFrom(start, to)), from, to);
  }

  private RecordCursor changed(RecordCursor stored, long[] from, long[] to) {
    Delta.Changes changes = delta.between(from, to);
    return changes == null ? stored : changes.appliedTo(stored);
  }

  private long row(long[] key) {
    return reader.seek((int) key[0], key[1], key[2], key[3]);
  }

  private long rowFrom(long row, long[] key) {
    return reader.seekFrom(row, (int) key[0], key[1], key[2], key[3]);
  }

  private long count(long[] from, long[] to) {
    long start = row(from);
    return rowFrom(start, to) - start + growth(from, to);
  }

  private long growth(long[] from, long[] to) {
    return delta.sumBefore((int) to[0], to[1], to[2], to[3])
        - delta.sumBefore((int) from[0], from[1], from[2], from[3]);
  }

  /** Returns the third field of the record that starts this way, or the fallback. */
  public long get(int tag, long first, long second, long fallback) {
    RecordCursor found = scan(tag, first, second);
    return found.next() ? found.record()[3] : fallback;
  }

  public boolean contains(int tag, long first, long second, long third) {
    RecordCursor found = scanFrom(tag, first, second, third);
    return found.next() && found.record()[2] == second && found.record()[3] == third;
  }

  /** Returns the number of a graph's predicate, or 0 if it has none. */
  public int relation(long graph, long predicate) {
    return (int) get(Keys.RELATIONS, graph, predicate, 0);
  }

  public double score(int relation, long subject, long object) {
    RecordCursor found = scanFrom(Keys.BY_SUBJECT | relation, subject, object, FIRST);
    return found.next() && found.record()[2] == object
        ? Keys.score(found.record()[3])
        : Scores.ABSENT;
  }

  /** Returns how many triples a relation has. */
  public long size(int relation) {
    int tag = Keys.BY_SCORE | relation;
    return count(new long[] {tag, FIRST, FIRST, FIRST}, end(tag));
  }

  /** Returns the length of the list of one subject or object. */
  public long size(int tag, long fixedEnd) {
    return count(new long[] {tag, fixedEnd, FIRST, FIRST}, end(tag, fixedEnd));
  }

  /** Returns the list of one subject or object, in the order of ids. Any thread may read it. */
  public Postings postings(int tag, long fixedEnd) {
    long[] from = {tag, fixedEnd, FIRST, FIRST};
    long[] to = end(tag, fixedEnd);
    long start = row(from);
    Postings stored = new PackedPostings(base, start, rowFrom(start, to));
    Delta.Changes changes = delta.between(from, to);
    return changes == null ? stored : new ChangedPostings(stored, changes);
  }

  /** Returns all the fixed ends of a tag's lists; see {@link EndPostings}. */
  public Postings ends(int tag, long size, LongToDoubleFunction bestOfList) {
    long start = reader.seek(tag, FIRST, FIRST, FIRST);
    return new EndPostings(this, tag, start, rowFrom(start, end(tag)), size, bestOfList);
  }

  /** Returns the first fixed end from one on whose list has changed, or {@link Terms#ANY}. */
  long nextChanged(int tag, long from) {
    Delta.Changes changes = delta.between(new long[] {tag, from, FIRST, FIRST}, end(tag));
    return changes != null && changes.next() ? changes.record()[1] : Terms.ANY;
  }

  /** Returns the list of one subject or object by score, from a score and an id on. */
  public RecordCursor ranked(int tag, long fixedEnd, long score, long id) {
    int rankedTag = Keys.ranked(tag);
    long[] from = {rankedTag, fixedEnd, score, id};
    long[] to = end(rankedTag, fixedEnd);
    long start = reader.seek(tag, fixedEnd, FIRST, FIRST);
    long end = rowFrom(start, end(tag, fixedEnd));
    if (end - start > Keys.SHORT_LIST) {
      return between(from, to);
    }
    List<long[]> rest = new ArrayList<>();
    for (long row = start; row < end; row++) {
      long[] record = {rankedTag, fixedEnd, reader.get(row, 3), reader.get(row, 2)};
      if (Arrays.compare(record, from) >= 0) {
        rest.add(record);
      }
    }
    rest.sort(Arrays::compare);
    return changed(RecordCursor.of(rest), from, to);
  }

  /** Returns how many matches of a list have about which score: the lowest of their bucket. */
  public Histogram histogram(int tag, long fixedEnd) {
    boolean whole = !Keys.isById(tag);
    Map<Double, Long> counts = new HashMap<>();
    long next = 0;
    while (next >= 0) {
      RecordCursor rest =
          whole ? from(tag, next, FIRST, FIRST) : ranked(tag, fixedEnd, next, FIRST);
      if (!rest.next()) {
        break;
      }
      long lowest = rest.record()[whole ? 1 : 2] | WITHIN_BUCKET;
      // After the bucket of 0 this wraps round, which ends the loop.
      long after = lowest + 1;
      long count = 1;
      if (whole) {
        count = count(new long[] {tag, next, FIRST, FIRST}, end(tag, lowest));
      } else if (isStoredByScore(tag, fixedEnd)) {
        int byScore = Keys.ranked(tag);
        count =
            count(
                new long[] {byScore, fixedEnd, next, FIRST},
                new long[] {byScore, fixedEnd, lowest, LAST});
      } else {
        while (rest.next() && rest.record()[2] <= lowest) {
          count++;
        }
      }
      counts.put(Keys.score(lowest), count);
      next = after;
    }
    return Histogram.of(counts);
  }

  private boolean isStoredByScore(int tag, long fixedEnd) {
    long start = reader.seek(tag, fixedEnd, FIRST, FIRST);
    return rowFrom(start, end(tag, fixedEnd)) - start > Keys.SHORT_LIST;
  }
}
