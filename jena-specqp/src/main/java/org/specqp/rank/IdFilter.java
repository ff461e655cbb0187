package org.specqp.rank;

import java.util.BitSet;
import org.specqp.store.Budget;
import org.specqp.store.TupleMap;

/** A few bits for each id of a set, which rule out most others without leaving the CPU's cache. */
final class IdFilter {
  private final BitSet bits;
  private final int mask;

  /** The length, in bits, is a power of two. */
  IdFilter(int length, Budget budget) {
    budget.charge(length / Byte.SIZE);
    this.bits = new BitSet(length);
    this.mask = length - 1;
  }

  void add(long id) {
    bits.set(TupleMap.mix(id) & mask);
  }

  boolean mayContain(long id) {
    return bits.get(TupleMap.mix(id) & mask);
  }
}
