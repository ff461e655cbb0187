package org.specqp.rank.join;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Input;
import org.specqp.util.Budget;
import org.specqp.util.TupleMap;

/** The keys for which a join has returned an answer, where only the best for each is wanted. */
final class Entities {
  private final int[] keys;
  private final @Nullable TupleMap done;

  /** Without any keys given, every answer is wanted. */
  Entities(@Nullable BitSet bestPer, List<Input> inputs, long[] start, Budget budget) {
    this.keys =
        bestPer == null
            ? new int[0]
            : inputs.stream()
                .flatMapToInt(input -> Arrays.stream(input.unbound(start)))
                .filter(bestPer::get)
                .distinct()
                .toArray();
    this.done = bestPer == null ? null : new TupleMap(keys, budget);
  }

  /** Returns the one variable whose values tell the wanted answers apart, or -1. */
  int onlyKey() {
    return keys.length == 1 ? keys[0] : -1;
  }

  void returned(long[] binding) {
    if (done != null) {
      done.putIfAbsent(binding, 0);
    }
  }

  /** Tells whether a partial answer can only lead to keys that have their answer. */
  boolean isDone(long[] binding) {
    return done != null && done.get(binding) != TupleMap.MISSING;
  }
}
