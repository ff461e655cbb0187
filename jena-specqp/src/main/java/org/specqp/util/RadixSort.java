package org.specqp.util;

import java.util.stream.IntStream;

/**
 * Sorts an array of records of four unsigned longs, most significant digit first. A digit is taken
 * from the range that a field has in the stretch at hand, so equal leading bits cost nothing, and
 * the sort is stable, so fields that arrive in order are only read. Long stretches use all cores.
 */
final class RadixSort {
  static final int WIDTH = 4;

  private static final int INSERTION_SORT = 16;
  private static final int MOST_DIGIT_BITS = 11;
  private static final int PARALLEL = 1 << 17;

  private final long[] records;
  private final long[] spare;

  /** The spare array is overwritten, and has to hold as many records as are sorted. */
  RadixSort(long[] records, long[] spare) {
    this.records = records;
    this.spare = spare;
  }

  /** Sorts a stretch of records that agree before a field. */
  void sort(int from, int to, int field) {
    if (to - from <= INSERTION_SORT) {
      insert(from, to);
      return;
    }
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    boolean ordered = true;
    for (int at = from * WIDTH + field, end = to * WIDTH; at < end; at += WIDTH) {
      long signed = records[at] + Long.MIN_VALUE;
      ordered &= signed >= most;
      least = Math.min(least, signed);
      most = Math.max(most, signed);
    }
    if (!ordered) {
      distribute(from, to, field, least + Long.MIN_VALUE, most - least);
    } else if (field + 1 < WIDTH) {
      sortTies(from, to, field);
    }
  }

  private void sortTies(int from, int to, int field) {
    for (int start = from, i = from + 1; i <= to; i++) {
      if (i == to || records[i * WIDTH + field] != records[start * WIDTH + field]) {
        sort(start, i, field + 1);
        start = i;
      }
    }
  }

  private void distribute(int from, int to, int field, long least, long range) {
    int bits =
        Math.min(MOST_DIGIT_BITS, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(to - from));
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(range) - bits);
    int[] ends = count(from, to, field, least, shift, (int) (range >>> shift) + 1);
    scatter(from, to, field, least, shift, ends);
    if (to - from >= PARALLEL) {
      IntStream.range(0, ends.length)
          .parallel()
          .forEach(digit -> sort(digit == 0 ? from : ends[digit - 1], ends[digit], field));
      return;
    }
    int start = from;
    for (int end : ends) {
      if (end - start > 1) {
        sort(start, end, field);
      }
      start = end;
    }
  }

  /** Returns where the records of each digit are going to start. */
  private int[] count(int from, int to, int field, long least, int shift, int digits) {
    int[] starts = new int[digits];
    for (int at = from * WIDTH + field, end = to * WIDTH; at < end; at += WIDTH) {
      starts[(int) ((records[at] - least) >>> shift)]++;
    }
    for (int digit = 0, start = from; digit < digits; digit++) {
      int count = starts[digit];
      starts[digit] = start;
      start += count;
    }
    return starts;
  }

  /** Moves each record to its digit's place, and so turns the starts into ends. */
  private void scatter(int from, int to, int field, long least, int shift, int[] places) {
    for (int at = from * WIDTH, end = to * WIDTH; at < end; at += WIDTH) {
      int target = places[(int) ((records[at + field] - least) >>> shift)]++ * WIDTH;
      spare[target] = records[at];
      spare[target + 1] = records[at + 1];
      spare[target + 2] = records[at + 2];
      spare[target + 3] = records[at + 3];
    }
    System.arraycopy(spare, from * WIDTH, records, from * WIDTH, (to - from) * WIDTH);
  }

  private void insert(int from, int to) {
    for (int next = (from + 1) * WIDTH; next < to * WIDTH; next += WIDTH) {
      for (int at = next;
          at > from * WIDTH && isBefore(records, at, records, at - WIDTH);
          at -= WIDTH) {
        for (int i = at; i < at + WIDTH; i++) {
          long held = records[i];
          records[i] = records[i - WIDTH];
          records[i - WIDTH] = held;
        }
      }
    }
  }

  /** Compares the records that start at two places. */
  static boolean isBefore(long[] left, int leftAt, long[] right, int rightAt) {
    int field = 0;
    while (field < WIDTH - 1 && left[leftAt + field] == right[rightAt + field]) {
      field++;
    }
    return left[leftAt + field] + Long.MIN_VALUE < right[rightAt + field] + Long.MIN_VALUE;
  }
}
