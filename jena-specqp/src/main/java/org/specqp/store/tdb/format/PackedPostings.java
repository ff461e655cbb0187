package org.specqp.store.tdb.format;

import static org.specqp.store.tdb.format.PackedTable.PAGE_ROWS;

import java.util.Arrays;
import org.specqp.store.Postings;
import org.specqp.store.words.Hits;
import org.specqp.util.SortedIds;

/** A list as a range of a base's rows, read where it lies. */
record PackedPostings(PackedTable table, long start, long end) implements Postings {
  private static final int ID = 2;
  private static final int SCORE = 3;

  /** For fewer ids in one page, a search for each costs less than decoding the page. */
  private static final int FEW_IDS = 10;

  /** With more ids than this for each row, marking them costs more than searching among them. */
  private static final int MANY_IDS = 16;

  private static final int FEW_ROWS = 32;

  private static final int MARK_BITS = 13;

  @Override
  public long size() {
    return end - start;
  }

  @Override
  public int read(long from, long[] ids, double[] scores) {
    TableReader reader = new TableReader(table);
    long row = from == Long.MIN_VALUE ? start : reader.seekIn(start, end, ID, from);
    int total = (int) Math.min(ids.length, end - row);
    long[] column = new long[Math.min(total, PAGE_ROWS)];
    for (int done = 0, count; done < total; done += count, row += count) {
      count = TableReader.inPage(row, row + total - done);
      reader.read(row, count, ID, column);
      System.arraycopy(column, 0, ids, done, count);
      reader.read(row, count, SCORE, column);
      for (int i = 0; i < count; i++) {
        scores[done + i] = Keys.score(column[i]);
      }
    }
    return total;
  }

  /** Skips the pages that hold none of the ids, and takes each other in the way that suits it. */
  @Override
  public void intersect(long[] ids, int count, Hits hits) {
    TableReader reader = new TableReader(table);
    PageMerge merge = null;
    long row = start;
    for (int from = 0; from < count && row < end; ) {
      row = reader.pageOf(row, end, ID, ids[from] + 1);
      long pageEnd = row + TableReader.inPage(row, end);
      int to =
          pageEnd == end
              ? count
              : SortedIds.seek(ids, from, count, reader.firstOfPage(pageEnd, ID));
      if (pageEnd - row < Math.min(FEW_ROWS, to - from)) {
        for (int at = from; row < pageEnd; row++) {
          long id = reader.get(row, ID);
          at = SortedIds.seek(ids, at, to, id);
          if (at < to && ids[at] == id) {
            hits.accept(at, Keys.score(reader.get(row, SCORE)));
          }
        }
      } else if (to - from < FEW_IDS) {
        for (int at = from; at < to; at++) {
          long found = reader.find(row, pageEnd, ID, ids[at]);
          if (found < pageEnd && reader.get(found, ID) == ids[at]) {
            hits.accept(at, Keys.score(reader.get(found, SCORE)));
          }
        }
      } else {
        merge = merge == null ? new PageMerge(reader, ids, hits) : merge;
        merge.run(row, (int) (pageEnd - row), from, to);
      }
      from = to;
      row = pageEnd;
    }
  }

  /**
   * Intersects one page with the ids in its range. It marks their places in that range in a small
   * bit set, which rules out most of the page with no branch to mispredict.
   */
  private static final class PageMerge {
    private final TableReader reader;
    private final long[] ids;
    private final Hits hits;
    private final long[] page = new long[PAGE_ROWS];
    private final long[] marks = new long[(1 << MARK_BITS) / Long.SIZE];
    private final int[] likely = new int[PAGE_ROWS];

    PageMerge(TableReader reader, long[] ids, Hits hits) {
      this.reader = reader;
      this.ids = ids;
      this.hits = hits;
    }

    void run(long row, int rows, int from, int to) {
      reader.read(row, rows, ID, page);
      int passed = sift(rows, from, to);
      for (int i = 0, at = from; i < passed; i++) {
        long id = page[likely[i]];
        at = SortedIds.seek(ids, at, to, id);
        if (at < to && ids[at] == id) {
          hits.accept(at, Keys.score(reader.get(row + likely[i], SCORE)));
        }
      }
    }

    private int sift(int rows, int from, int to) {
      boolean marked = to - from <= MANY_IDS * rows;
      long lowest = page[0];
      int shift =
          Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(page[rows - 1] - lowest) - MARK_BITS);
      Arrays.fill(marks, marked ? 0 : -1);
      for (int at = from; marked && at < to; at++) {
        long bit = (ids[at] - lowest) >>> shift;
        marks[(int) (bit >>> 6) & marks.length - 1] |= 1L << bit;
      }
      int passed = 0;
      for (int i = 0; i < rows; i++) {
        long bit = (page[i] - lowest) >>> shift;
        likely[passed] = i;
        passed += (int) (marks[(int) (bit >>> 6) & marks.length - 1] >>> bit) & 1;
      }
      return passed;
    }
  }
}
