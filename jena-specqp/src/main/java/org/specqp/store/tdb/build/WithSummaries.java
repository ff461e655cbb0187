package org.specqp.store.tdb.build;

import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.specqp.store.RecordCursor;
import org.specqp.store.RecordSorter;
import org.specqp.store.Terms;
import org.specqp.store.tdb.format.Keys;
import org.specqp.store.tdb.format.ValueKeys;

/**
 * Passes sorted records on without repeats, and then what is derived from the lists among them:
 * their statistics, and the order of their objects by value.
 */
final class WithSummaries implements RecordCursor, AutoCloseable {
  private final RecordSorter summaries;
  private final Terms terms;
  private final ListFilter alsoFor;
  private final long[] current = {-1, -1, -1, -1};
  private RecordCursor source;
  private boolean counting = true;

  private int listTag;
  private long fixedEnd;
  private long length;

  /** Pairs of a bucket and its count. A list is sorted, so each bucket's records are adjacent. */
  private long[] buckets = new long[64];

  private int used;

  /** Picks the short lists that get statistics as well. */
  @FunctionalInterface
  interface ListFilter {
    boolean test(int listTag, long fixedEnd);
  }

  WithSummaries(RecordCursor sorted, Terms terms, @Nullable Path scratch, ListFilter alsoFor) {
    this.terms = terms;
    this.source = sorted;
    this.summaries = new RecordSorter(scratch);
    this.alsoFor = alsoFor;
  }

  @Override
  public boolean next() {
    while (source.next()) {
      long[] record = source.record();
      if (!Arrays.equals(record, current)) {
        System.arraycopy(record, 0, current, 0, current.length);
        if (Keys.isList((int) record[0])) {
          count((int) record[0], record[1], record[2]);
        }
        return true;
      }
    }
    if (!counting) {
      return false;
    }
    counting = false;
    finishList();
    source = summaries.sorted();
    return next();
  }

  private void count(int tag, long first, long second) {
    if (tag != listTag || Keys.fixedEnd(tag, first) != fixedEnd) {
      finishList();
      listTag = tag;
      fixedEnd = Keys.fixedEnd(tag, first);
      if (Keys.kind(tag) == Keys.BY_OBJECT) {
        // Objects come in the order of their ids, which is that of the file of nodes.
        ValueKeys.forEachRecord(tag & Keys.MOST_RELATIONS, first, terms, summaries::add);
      }
    }
    long bucket = Keys.bucket(Keys.scoreInList(tag, first, second));
    if (used == 0 || buckets[used - 2] != bucket) {
      if (used == buckets.length) {
        buckets = Arrays.copyOf(buckets, used * 2);
      }
      buckets[used++] = bucket;
      buckets[used++] = 0;
    }
    buckets[used - 1]++;
    length++;
  }

  private void finishList() {
    if (length > Keys.SHORT_LIST || (length > 0 && alsoFor.test(listTag, fixedEnd))) {
      for (int i = 0; i < used; i += 2) {
        summaries.add(Keys.statistics(listTag), fixedEnd, buckets[i], buckets[i + 1]);
      }
    }
    length = 0;
    used = 0;
  }

  @Override
  public long[] record() {
    return current;
  }

  @Override
  public void close() {
    summaries.close();
  }
}
