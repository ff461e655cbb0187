package org.specqp.rank;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.Dropped;
import org.specqp.store.Scores;

/** A probing join's in-order reading of its inputs, and its choice of which to read next. */
final class Scans {
  /** An input with so few matches left is read to its end, which ends all reading. */
  private static final long FEW = 32;

  private final IncrementalMerge[] merges;
  private final List<Feed> feeds;
  private final double[] thresholds;
  private final int[] endedAt;
  private int ended;
  private final long[] depths;
  private double unseenBound;
  private int reads;

  /**
   * What an answer lacks if none of its matches has been read: the inputs that have run out. Null
   * if no answer may.
   */
  private @Nullable Dropped exhausted;

  Scans(List<Feed> feeds, long[] start, Dropped none, Work work) {
    this.feeds = feeds;
    this.exhausted = none;
    this.merges = new IncrementalMerge[feeds.size()];
    this.thresholds = new double[merges.length];
    this.depths = new long[merges.length];
    this.endedAt = new int[merges.length];
    Arrays.fill(endedAt, Integer.MAX_VALUE);
    for (int input = 0; input < merges.length && unseenBound >= 0; input++) {
      merges[input] = new IncrementalMerge(feeds.get(input), start, true, work);
      refresh(input);
    }
  }

  private void refresh(int input) {
    double bound = merges[input].bound();
    if (bound < 0) {
      endedAt[input] = reads;
      exhausted = exhausted == null ? null : exhausted.with(feeds.get(input).position);
      ended++;
    }
    thresholds[input] = Math.max(0, bound);
    unseenBound =
        exhausted == null || ended == merges.length ? Scores.ABSENT : Candidate.sum(thresholds);
  }

  /** Tells whether all of an input's matches had been read before this stamp. */
  boolean endedBefore(int input, int stamp) {
    return endedAt[input] < stamp;
  }

  /** Bounds the answers of which no match has been read; negative if there can be none. */
  double unseenBound() {
    return unseenBound;
  }

  /** Returns, for each input, the most that a match that has not been read can contribute. */
  double[] thresholds() {
    return thresholds.clone();
  }

  /** Returns about how many matches each input's open lists hold. */
  long[] sizes() {
    long[] sizes = new long[merges.length];
    for (int input = 0; input < sizes.length; input++) {
      sizes[input] = depths[input] + merges[input].remaining();
    }
    return sizes;
  }

  /**
   * Reading ends when the thresholds have fallen far enough, or when any one input runs out. So it
   * takes the input whose threshold is likely to fall fastest, which under a power law is its
   * height over its depth, until finishing the shortest input costs no more than has been spent.
   */
  int choose() {
    int steepest = -1;
    int shortest = -1;
    for (int input = 0; input < merges.length; input++) {
      if (endedAt[input] <= reads) {
        continue;
      }
      if (steepest < 0
          || thresholds[input] * (double) (depths[steepest] + 1)
              > thresholds[steepest] * (double) (depths[input] + 1)) {
        steepest = input;
      }
      if (shortest < 0 || merges[input].remaining() < merges[shortest].remaining()) {
        shortest = input;
      }
    }
    return merges[shortest].remaining() <= FEW + reads ? shortest : steepest;
  }

  /** Reads an input's next match, if it has one left, under the stamp that {@link #reads} gives. */
  boolean read(int input) {
    boolean found = merges[input].advance(++reads);
    depths[input]++;
    refresh(input);
    return found;
  }

  int reads() {
    return reads;
  }

  IncrementalMerge merge(int input) {
    return merges[input];
  }
}
