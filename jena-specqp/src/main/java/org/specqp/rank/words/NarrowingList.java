package org.specqp.rank.words;

import java.util.Arrays;
import org.specqp.rank.plan.MatchList;
import org.specqp.store.Terms;

/** A view of a list whose bindings have one more variable, the last, for a term that fits. */
abstract class NarrowingList implements MatchList {
  final MatchList inner;
  final int slot;

  NarrowingList(MatchList inner, int slot) {
    this.inner = inner;
    this.slot = slot;
  }

  /** Returns the term of the best match that agrees with a binding, which there must be. */
  abstract long bestTerm(long[] binding);

  /** Returns a binding for the inner list. */
  final long[] with(long[] binding, long term) {
    long[] wide = Arrays.copyOf(binding, slot + 1);
    Arrays.fill(wide, Math.min(binding.length, slot), slot, Terms.ANY);
    wide[slot] = term;
    return wide;
  }

  /** Writes the other values of one of a term's matches into a binding. */
  final void bind(Cursor match, long term, long[] binding) {
    long[] wide = with(binding, term);
    match.bind(wide);
    System.arraycopy(wide, 0, binding, 0, slot);
  }
}
