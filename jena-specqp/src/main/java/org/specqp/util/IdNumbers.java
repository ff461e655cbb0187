package org.specqp.util;

import java.util.Arrays;

/** Numbers distinct ids in the order met, in a hash table that holds only their positions. */
public final class IdNumbers {
  /** What {@link #find} returns for an id that has no number. */
  public static final int MISSING = -1;

  private long[] ids;

  /** A number plus one, or 0 for a free slot. */
  private int[] slots;

  private int size;

  /** Starts with some distinct ids, whose array it shares until more are added. */
  public IdNumbers(long... first) {
    this.ids = first;
    this.size = first.length;
    this.slots = index();
  }

  public int size() {
    return size;
  }

  public long id(int number) {
    return ids[number];
  }

  public int find(long id) {
    return slots[slot(slots, id)] - 1;
  }

  /** Returns an id's number, which is the next one if it had none. */
  public int number(long id) {
    int known = find(id);
    if (known != MISSING) {
      return known;
    }
    if (size == ids.length) {
      ids = Arrays.copyOf(ids, Math.max(16, 2 * size));
      slots = index();
    }
    ids[size] = id;
    slots[slot(slots, id)] = size + 1;
    return size++;
  }

  private int slot(int[] table, long id) {
    int mask = table.length - 1;
    int slot = TupleMap.mix(id) & mask;
    while (table[slot] != 0 && ids[table[slot] - 1] != id) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /** Returns a table that is at most half full when the array of ids is. */
  private int[] index() {
    int[] table = new int[4 * Integer.highestOneBit(Math.max(1, ids.length - 1))];
    for (int number = 0; number < size; number++) {
      table[slot(table, ids[number])] = number + 1;
    }
    return table;
  }
}
