package org.specqp.util;

/**
 * A hash map from tuples of ids to non-negative ints that allocates nothing per entry. A key is
 * read from chosen columns of a binding, so callers need not copy it out.
 */
public final class TupleMap {
  /** What {@link #get} returns for a key that is not there. */
  public static final int MISSING = -1;

  private final int[] columns;
  private final int stride;
  private final Budget budget;

  /** Each slot is the value + 1, or 0 if the slot is free, and then the key. */
  private long[] slots;

  private int mask = 7;
  private int size;

  public TupleMap(int[] columns, Budget budget) {
    this.columns = columns;
    this.stride = columns.length + 1;
    this.budget = budget;
    this.slots = new long[(mask + 1) * stride];
  }

  /** Spreads an id over all bits of an int. */
  public static int mix(long id) {
    return (int) (((id ^ (id >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32);
  }

  public int get(long[] binding) {
    return (int) slots[find(binding)] - 1;
  }

  /** Adds a key and returns {@link #MISSING}, or returns the value that it already has. */
  public int putIfAbsent(long[] binding, int value) {
    int at = find(binding);
    if (slots[at] != 0) {
      return (int) slots[at] - 1;
    }
    slots[at] = value + 1L;
    for (int i = 0; i < columns.length; i++) {
      slots[at + 1 + i] = binding[columns[i]];
    }
    if (++size * 2 > mask) {
      grow();
    }
    return MISSING;
  }

  private int find(long[] binding) {
    long hash = 0;
    for (int column : columns) {
      hash = combine(hash, binding[column]);
    }
    for (int slot = mix(hash) & mask; ; slot = (slot + 1) & mask) {
      int at = slot * stride;
      if (slots[at] == 0 || holds(at, binding)) {
        return at;
      }
    }
  }

  private static long combine(long hash, long id) {
    return hash * 0xC2B2AE3D27D4EB4FL + id;
  }

  private boolean holds(int at, long[] binding) {
    for (int i = 0; i < columns.length; i++) {
      if (slots[at + 1 + i] != binding[columns[i]]) {
        return false;
      }
    }
    return true;
  }

  private void grow() {
    long[] old = slots;
    // Small maps grow faster, since copying them is most of what they cost.
    int factor = mask < 4096 ? 4 : 2;
    budget.chargeArray((long) old.length * factor);
    slots = new long[old.length * factor];
    mask = (mask + 1) * factor - 1;
    for (int from = 0; from < old.length; from += stride) {
      if (old[from] != 0) {
        long hash = 0;
        for (int i = 1; i < stride; i++) {
          hash = combine(hash, old[from + i]);
        }
        int slot = mix(hash) & mask;
        while (slots[slot * stride] != 0) {
          slot = (slot + 1) & mask;
        }
        System.arraycopy(old, from, slots, slot * stride, stride);
      }
    }
    budget.release(8L * old.length);
  }
}
