package org.specqp.rank;

import org.specqp.store.Budget;
import org.specqp.store.TupleMap;

/** A few bits for each id of a set, which rule out most others without leaving the CPU's cache. */
final class IdFilter {
  private final long[] words;
  private final int mask;

  /** The length, in bits, is a power of two. */
  IdFilter(int length, Budget budget) {
    budget.charge(length / Byte.SIZE);
    this.words = new long[(length + Long.SIZE - 1) / Long.SIZE];
    this.mask = length - 1;
  }

  void add(long id) {
    int bit = TupleMap.mix(id) & mask;
    words[bit >>> 6] |= 1L << bit;
  }

  boolean mayContain(long id) {
    int bit = TupleMap.mix(id) & mask;
    return (words[bit >>> 6] & 1L << bit) != 0;
  }
}
