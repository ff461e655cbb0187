package org.specqp.load;

/** A hash table from 128 well-mixed bits to a node id, which is never 0. */
final class IdTable {
  static final long ABSENT = 0;

  private static final int SLOT = 3;

  private long[] slots = new long[SLOT << 4];
  private int shift = Long.SIZE - 4;
  private int size;

  /** Takes an entry. */
  @FunctionalInterface
  interface Visitor {
    void accept(long high, long low, long id);
  }

  /** Returns how many entries fit into some bytes. Growing takes half as much again. */
  static int capacity(long bytes) {
    return (int) Long.highestOneBit(Math.min(1 << 26, bytes / (SLOT * Long.BYTES))) / 8 * 5;
  }

  int size() {
    return size;
  }

  long get(long high, long low) {
    return slots[find(high, low) + 2];
  }

  /** Returns the id that the key has already, or gives it this one and returns {@link #ABSENT}. */
  long putIfAbsent(long high, long low, long id) {
    int at = find(high, low);
    if (slots[at + 2] != ABSENT) {
      return slots[at + 2];
    }
    put(at, high, low, id);
    if (++size > slots.length / SLOT / 4 * 3) {
      grow();
    }
    return ABSENT;
  }

  private void put(int at, long high, long low, long id) {
    slots[at] = high;
    slots[at + 1] = low;
    slots[at + 2] = id;
  }

  // Slots go by the leading bits, so that growing and emptying read and write in order.
  private int find(long high, long low) {
    int at = (int) (high >>> shift) * SLOT;
    while (slots[at + 2] != ABSENT && (slots[at] != high || slots[at + 1] != low)) {
      at = at + SLOT == slots.length ? 0 : at + SLOT;
    }
    return at;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[old.length * 2];
    shift--;
    for (int at = 0; at < old.length; at += SLOT) {
      if (old[at + 2] != ABSENT) {
        put(find(old[at], old[at + 1]), old[at], old[at + 1], old[at + 2]);
      }
    }
  }

  /** Visits and removes all entries. */
  void drain(Visitor visitor) {
    for (int at = 0; at < slots.length; at += SLOT) {
      if (slots[at + 2] != ABSENT) {
        visitor.accept(slots[at], slots[at + 1], slots[at + 2]);
        slots[at + 2] = ABSENT;
      }
    }
    size = 0;
  }
}
