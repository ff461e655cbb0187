package org.specqp.rank.join;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Dropped;
import org.specqp.store.Scores;

/** A probing join's in-order reading of its inputs, and its choice of which to read next. */
final class Scans {
  /** An input with so few matches left is read to its end, which ends all reading. */
  private static final long FEW = 32;

  private final List<JoinInput> joinInputs;
  private final long[] start;
  private final IncrementalMerge[] merges;
  private final double[] thresholds;

  /** How many matches an input has been asked for, and about how many its open lists still hold. */
  private final long[] depths;

  private final long[] left;
  private final int[] endedAt;
  private int ended;
  private double unseenBound;
  private int reads;
  private long matchesRead;

  /** An input that was costly to find, and is to be read before any other; or -1. */
  private int paidFor = -1;

  /**
   * What an answer lacks if none of its matches has been read: the inputs that have run out. Null
   * if no answer may.
   */
  private @Nullable Dropped exhausted;

  Scans(List<JoinInput> joinInputs, long[] start, Dropped none, JoinContext context) {
    this.joinInputs = joinInputs;
    this.start = start;
    this.exhausted = none;
    this.merges = new IncrementalMerge[joinInputs.size()];
    this.thresholds = new double[merges.length];
    this.depths = new long[merges.length];
    this.left = new long[merges.length];
    this.endedAt = new int[merges.length];
    Arrays.fill(endedAt, Integer.MAX_VALUE);
    for (int input = 0; input < merges.length && unseenBound >= 0; input++) {
      JoinInput joinInput = joinInputs.get(input);
      merges[input] = new IncrementalMerge(joinInput, start, true, context);
      if (joinInput.isLevel()) {
        // Its threshold is known, and finding its first match may be costly.
        thresholds[input] = joinInput.ceilings[0];
        left[input] = joinInput.lists[0].size(start);
        unseenBound = Answer.sum(thresholds);
      } else {
        refresh(input);
      }
    }
  }

  private void refresh(int input) {
    double bound = merges[input].bound();
    left[input] = merges[input].remaining();
    if (bound < 0) {
      endedAt[input] = reads;
      joinInputs.get(input).exhausted = true;
      exhausted = exhausted == null ? null : exhausted.with(joinInputs.get(input).position);
      ended++;
    }
    thresholds[input] = Math.max(0, bound);
    unseenBound =
        exhausted == null || ended == merges.length ? Scores.ABSENT : Answer.sum(thresholds);
  }

  /** Reads an input next, now that its values are known. */
  void prefer(int input) {
    left[input] = joinInputs.get(input).lists[0].size(start);
    paidFor = paidFor < 0 || left[input] < left[paidFor] ? input : paidFor;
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
    Arrays.setAll(sizes, input -> depths[input] + left[input]);
    return sizes;
  }

  /**
   * Reading ends when the thresholds have fallen far enough, or when an input that no answer may
   * lack runs out. So it takes the input whose threshold is likely to fall fastest, until finishing
   * the shortest input costs no more than has been spent.
   */
  int choose() {
    if (paidFor >= 0) {
      return paidFor;
    }
    int steepest = -1;
    int shortest = -1;
    double steepestFall = -1;
    for (int input = 0; input < merges.length; input++) {
      if (endedAt[input] > reads) {
        double fall = merges[input].fall(depths[input], thresholds[input]);
        if (fall > steepestFall
            || (fall == steepestFall && remaining(input) < remaining(steepest))) {
          steepest = input;
          steepestFall = fall;
        }
        if (shortest < 0 || remaining(input) < remaining(shortest)) {
          shortest = input;
        }
      }
    }
    // An input that has outrun its estimate only takes its turn with the others.
    long spent = left[shortest] > 0 ? matchesRead : matchesRead - depths[shortest];
    return remaining(shortest) <= FEW + spent ? shortest : steepest;
  }

  /** An input that has outrun its estimate may go on for as long again. */
  private long remaining(int input) {
    return left[input] > 0 ? left[input] : -left[input];
  }

  /** Reads an input's next match, if it has one left, under the stamp that {@link #reads} gives. */
  boolean read(int input) {
    boolean found = merges[input].advance(++reads);
    depths[input]++;
    matchesRead++;
    refresh(input);
    return found;
  }

  /** Returns a stamp for a candidate that comes from elsewhere. */
  int stamp() {
    return ++reads;
  }

  long matchesRead() {
    return matchesRead;
  }

  int reads() {
    return reads;
  }

  IncrementalMerge merge(int input) {
    return merges[input];
  }
}
