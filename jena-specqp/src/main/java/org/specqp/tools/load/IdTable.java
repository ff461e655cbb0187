package org.specqp.tools.load;

/**
 * A hash table from 128 well-mixed bits to a node id, which is never 0. It lies in small pages:
 * Java's collector does not move a large array, and may find no gap for one in a half-empty heap.
 */
final class IdTable {
  static final long ABSENT = 0;

  private static final int SLOT = 3;
  private static final int PAGE_BITS = 10;
  private static final int PAGE_SLOTS = 1 << PAGE_BITS;

  private long[][] pages = new long[1][SLOT * PAGE_SLOTS];
  private int bits = PAGE_BITS;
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
    int slot = find(high, low);
    return page(slot)[offset(slot) + 2];
  }

  /** Returns the id that the key has already, or gives it this one and returns {@link #ABSENT}. */
  long putIfAbsent(long high, long low, long id) {
    int slot = find(high, low);
    long present = page(slot)[offset(slot) + 2];
    if (present == ABSENT) {
      put(slot, high, low, id);
      if (++size > (1 << bits) / 4 * 3) {
        grow();
      }
    }
    return present;
  }

  private long[] page(int slot) {
    return pages[slot >>> PAGE_BITS];
  }

  private static int offset(int slot) {
    return (slot & (PAGE_SLOTS - 1)) * SLOT;
  }

  private void put(int slot, long high, long low, long id) {
    long[] page = page(slot);
    int at = offset(slot);
    page[at] = high;
    page[at + 1] = low;
    page[at + 2] = id;
  }

  // Slots go by the leading bits, so that growing and emptying read and write in order.
  private int find(long high, long low) {
    for (int slot = (int) (high >>> (Long.SIZE - bits)); ; slot = (slot + 1) & ((1 << bits) - 1)) {
      long[] page = page(slot);
      int at = offset(slot);
      if (page[at + 2] == ABSENT || (page[at] == high && page[at + 1] == low)) {
        return slot;
      }
    }
  }

  private void grow() {
    long[][] old = pages;
    pages = new long[old.length * 2][SLOT * PAGE_SLOTS];
    bits++;
    drain(old, (high, low, id) -> put(find(high, low), high, low, id));
  }

  /** Visits and removes all entries. */
  void drain(Visitor visitor) {
    drain(pages, visitor);
    size = 0;
  }

  private static void drain(long[][] pages, Visitor visitor) {
    for (long[] page : pages) {
      for (int at = 0; at < page.length; at += SLOT) {
        if (page[at + 2] != ABSENT) {
          visitor.accept(page[at], page[at + 1], page[at + 2]);
          page[at + 2] = ABSENT;
        }
      }
    }
  }
}
