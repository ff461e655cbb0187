package org.specqp.util;

/** Searches and sorts arrays of ids. */
public final class SortedIds {
  private static final int INSERTION_SORT = 12;

  private SortedIds() {}

  /**
   * Returns the first position in a range whose id is not below one, or the range's end. It
   * gallops, so it takes time by the distance.
   */
  public static int seek(long[] ids, int from, int to, long id) {
    int low = from;
    int step = 1;
    for (; step <= to - low && ids[low + step - 1] < id; step *= 2) {
      low += step;
    }
    for (step /= 2; step > 0; step /= 2) {
      low += step <= to - low && ids[low + step - 1] < id ? step : 0;
    }
    return low;
  }

  /** Returns the positions of some keys in ascending order of the keys; equal ones keep theirs. */
  public static int[] order(long[] keys, int count) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      order[i] = i;
    }
    sort(keys, count > INSERTION_SORT ? order.clone() : order, order, 0, count);
    return order;
  }

  /** A merge sort, which only copies runs that are in order already. Both arrays start alike. */
  private static void sort(long[] keys, int[] spare, int[] order, int from, int to) {
    if (to - from <= INSERTION_SORT) {
      for (int next = from + 1; next < to; next++) {
        int held = order[next];
        int at = next;
        for (; at > from && keys[order[at - 1]] > keys[held]; at--) {
          order[at] = order[at - 1];
        }
        order[at] = held;
      }
      return;
    }
    int middle = (from + to) >>> 1;
    sort(keys, order, spare, from, middle);
    sort(keys, order, spare, middle, to);
    int left = from;
    int right = middle;
    int at = from;
    if (keys[spare[middle - 1]] > keys[spare[middle]]) {
      while (left < middle && right < to) {
        int first = spare[left];
        int second = spare[right];
        int takesRight = keys[second] < keys[first] ? 1 : 0;
        order[at++] = takesRight == 1 ? second : first;
        right += takesRight;
        left += 1 - takesRight;
      }
    }
    System.arraycopy(spare, left, order, at, middle - left);
    System.arraycopy(spare, right, order, at + middle - left, to - right);
  }
}
