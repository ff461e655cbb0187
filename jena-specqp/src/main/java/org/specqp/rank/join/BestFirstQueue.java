package org.specqp.rank.join;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Scores;

/**
 * A max-heap by score in which the latest of equals comes first. So a search goes depth first
 * through ties, and reaches an answer without opening all of them.
 */
public final class BestFirstQueue<T> {
  private static final int SLOT_BITS = 30;
  private static final long SLOT_MASK = (1L << SLOT_BITS) - 1;

  /**
   * Each entry is two longs: the bits of its score, which order as the score does, and its arrival
   * above its slot. The items stay in their slots, since moving references costs the collector.
   */
  private long[] heap = new long[2 * 64];

  private @Nullable Object[] slots = new Object[64];
  private int size;
  private int usedSlots;
  private long arrived;

  /** Returns the highest score, or a negative if the queue is empty. */
  public double top() {
    return size == 0 ? Scores.ABSENT : Double.longBitsToDouble(heap[0]);
  }

  /** The score must not be negative. */
  public void add(T item, double score) {
    if (size == slots.length) {
      heap = Arrays.copyOf(heap, 4 * size);
      slots = Arrays.copyOf(slots, 2 * size);
    }
    // The entries past the end hold the slots that are free.
    int slot = size < usedSlots ? (int) (heap[2 * size + 1] & SLOT_MASK) : usedSlots++;
    slots[slot] = item;
    long arrival = ((arrived++ << SLOT_BITS) & Long.MAX_VALUE) | slot;
    rise(size++, Double.doubleToRawLongBits(score + 0.0), arrival);
  }

  private void rise(int from, long score, long arrival) {
    int at = from;
    for (int parent = (at - 1) / 2;
        at > 0 && loses(parent, score, arrival) == 1;
        parent = (at - 1) / 2) {
      move(parent, at);
      at = parent;
    }
    heap[2 * at] = score;
    heap[2 * at + 1] = arrival;
  }

  /** Sinks the gap all the way, with no branch to mispredict, and fills it with the last entry. */
  @SuppressWarnings("unchecked") // Only add() puts anything in.
  public T remove() {
    int slot = (int) (heap[1] & SLOT_MASK);
    T first = (T) Objects.requireNonNull(slots[slot]);
    slots[slot] = null;
    int last = --size;
    int gap = 0;
    for (int child = 1; child < last; child = 2 * gap + 1) {
      child += loses(child, heap[2 * child + 2], heap[2 * child + 3]);
      move(child, gap);
      gap = child;
    }
    if (gap < last) {
      rise(gap, heap[2 * last], heap[2 * last + 1]);
    }
    heap[2 * last + 1] = slot;
    return first;
  }

  /** Returns 1 if the entry at a position comes after the given one, and otherwise 0. */
  private int loses(int position, long score, long arrival) {
    long tieBreak = (heap[2 * position + 1] - arrival) >> 63;
    return (int) ((heap[2 * position] - score + tieBreak) >>> 63);
  }

  private void move(int from, int to) {
    heap[2 * to] = heap[2 * from];
    heap[2 * to + 1] = heap[2 * from + 1];
  }
}
