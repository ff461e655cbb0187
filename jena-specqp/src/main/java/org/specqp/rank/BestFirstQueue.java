package org.specqp.rank;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Scores;

/**
 * A max-heap by score in which the latest of equals comes first. So a search goes depth first
 * through ties, and reaches an answer without opening all of them.
 */
final class BestFirstQueue<T> {
  private double[] scores = new double[32];
  private long[] arrivals = new long[32];
  private @Nullable Object[] items = new Object[32];
  private int size;
  private long arrived;

  /** Returns the highest score, or a negative if the queue is empty. */
  double top() {
    return size == 0 ? Scores.ABSENT : scores[0];
  }

  void add(T item, double score) {
    if (size == scores.length) {
      scores = Arrays.copyOf(scores, size * 2);
      arrivals = Arrays.copyOf(arrivals, size * 2);
      items = Arrays.copyOf(items, size * 2);
    }
    int at = size++;
    for (; at > 0 && scores[(at - 1) / 2] <= score; at = (at - 1) / 2) {
      move((at - 1) / 2, at);
    }
    scores[at] = score;
    arrivals[at] = arrived++;
    items[at] = item;
  }

  @SuppressWarnings("unchecked") // Only add() puts anything in.
  T remove() {
    T first = (T) Objects.requireNonNull(items[0]);
    int last = --size;
    int at = 0;
    for (int child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && isBefore(child + 1, child)) {
        child++;
      }
      if (isBefore(last, child)) {
        break;
      }
      move(child, at);
      at = child;
    }
    move(last, at);
    items[last] = null;
    return first;
  }

  private boolean isBefore(int left, int right) {
    return scores[left] > scores[right]
        || (scores[left] == scores[right] && arrivals[left] > arrivals[right]);
  }

  private void move(int from, int to) {
    scores[to] = scores[from];
    arrivals[to] = arrivals[from];
    items[to] = items[from];
  }
}
