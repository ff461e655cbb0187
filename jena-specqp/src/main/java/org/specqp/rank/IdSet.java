package org.specqp.rank;

import java.util.Arrays;
import org.specqp.store.Budget;
import org.specqp.store.TupleMap;

/** A set of ids that keeps them in the order added, and allocates nothing for each. */
final class IdSet {
  private static final int SLOTS_PER_ID = 4;
  private static final long BYTES_PER_ID = Long.BYTES + SLOTS_PER_ID * Integer.BYTES;

  private final Budget budget;
  private long[] ids = new long[64];

  /** Open addressing from an id to its position + 1. */
  private int[] slots = new int[ids.length * SLOTS_PER_ID];

  private int size;

  IdSet(Budget budget) {
    this.budget = budget;
    budget.charge(BYTES_PER_ID * ids.length);
  }

  int size() {
    return size;
  }

  long get(int position) {
    return ids[position];
  }

  boolean contains(long id) {
    return slots[find(id)] != 0;
  }

  void add(long id) {
    int slot = find(id);
    if (slots[slot] == 0) {
      ids[size++] = id;
      slots[slot] = size;
      if (size == ids.length) {
        grow();
      }
    }
  }

  private int find(long id) {
    int mask = slots.length - 1;
    int slot = TupleMap.mix(id) & mask;
    while (slots[slot] != 0 && ids[slots[slot] - 1] != id) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    budget.charge(BYTES_PER_ID * size);
    ids = Arrays.copyOf(ids, size * 2);
    slots = new int[ids.length * SLOTS_PER_ID];
    for (int i = 0; i < size; i++) {
      slots[find(ids[i])] = i + 1;
    }
  }

  /** Gives back the memory of a set that is not used any more. */
  void discard() {
    budget.release(BYTES_PER_ID * ids.length);
  }
}
