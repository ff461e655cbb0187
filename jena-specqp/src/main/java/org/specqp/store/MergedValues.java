package org.specqp.store;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import org.specqp.util.Budget;

/** Several walks that go the same way, as one in which each object comes once. */
final class MergedValues implements ValueCursor {
  private final PriorityQueue<ValueCursor> heads;
  private final Budget budget;
  private final Set<Long> seenAtPosition = new HashSet<>();
  private long id;
  private double position = Double.NaN;

  MergedValues(List<ValueCursor> parts, boolean upward, Budget budget) {
    Comparator<ValueCursor> ascending = Comparator.comparingDouble(ValueCursor::position);
    this.heads = new PriorityQueue<>(upward ? ascending : ascending.reversed());
    this.budget = budget;
    parts.forEach(this::advance);
  }

  private void advance(ValueCursor part) {
    budget.tick();
    if (part.next()) {
      heads.add(part);
    }
  }

  @Override
  public boolean next() {
    while (!heads.isEmpty()) {
      ValueCursor head = heads.remove();
      if (head.position() != position) {
        seenAtPosition.clear();
      }
      id = head.id();
      position = head.position();
      advance(head);
      if (seenAtPosition.add(id)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public long id() {
    return id;
  }

  @Override
  public double position() {
    return position;
  }
}
