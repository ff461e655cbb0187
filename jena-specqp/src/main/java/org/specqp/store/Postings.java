package org.specqp.store;

/**
 * The values that a list gives one variable, in ascending order of ids, each with its best score.
 */
public interface Postings {
  /** Takes the position of an id that is in the list, and its score there. */
  @FunctionalInterface
  interface Hits {
    void accept(int position, double score);
  }

  /** Returns how many matches the list has, which is no less than it has values. */
  long size();

  /** Fills the arrays with the values from an id on, as far as there are any, and counts them. */
  int read(long from, long[] ids, double[] scores);

  /** Reports, in any order, those of some distinct ascending ids that are in the list. */
  void intersect(long[] ids, int count, Hits hits);

  /** Estimates the heap that it takes. */
  default long bytes() {
    return 96;
  }
}
