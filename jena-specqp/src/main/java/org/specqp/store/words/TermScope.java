package org.specqp.store.words;

import java.util.Arrays;
import java.util.function.LongConsumer;

/** A set of terms among which words are looked for, such as the objects of a predicate. */
public interface TermScope {
  boolean contains(long term);

  /** Reports each term, perhaps several times. */
  void forEach(LongConsumer action);

  /** Returns what equals another place's key only if, on the same data, the terms are the same. */
  Object key();

  /** Returns the place of some terms, whose ids are ascending. */
  static TermScope of(long[] ids) {
    return new TermScope() {
      @Override
      public boolean contains(long term) {
        return Arrays.binarySearch(ids, term) >= 0;
      }

      @Override
      public void forEach(LongConsumer action) {
        Arrays.stream(ids).forEach(action);
      }

      @Override
      public Object key() {
        return ids;
      }
    };
  }
}
