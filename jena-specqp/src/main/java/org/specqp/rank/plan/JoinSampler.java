package org.specqp.rank.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.specqp.rank.plan.MatchList.Cursor;
import org.specqp.util.Budget;

/**
 * Estimates join sizes by random walks (wander join): each walk starts at a match of the smallest
 * input, takes one random match of every further input, and counts for the product of the choices
 * that it had.
 *
 * <p>Lists can only be read from the top, so walks keep to their first matches. That is also where
 * the top k comes from.
 */
final class JoinSampler {
  private static final int START_DEPTH = 1024;
  private static final int STEP_DEPTH = 32;
  private static final long SEED = 1;

  private final long[] start;
  private final Budget budget;

  /**
   * What the walks found.
   *
   * @param order the inputs, by position, in the order walked
   * @param sizes the estimated size of the join of the first 1, 2, ... of them
   * @param answers the bindings of the walks that reached the end
   */
  @SuppressWarnings("ArrayRecordComponent") // The walks add to it, and nothing compares it.
  record Sample(List<Integer> order, double[] sizes, List<long[]> answers) {
    double size() {
      return sizes[sizes.length - 1];
    }
  }

  JoinSampler(long[] start, Budget budget) {
    this.start = start;
    this.budget = budget;
  }

  long size(MatchList list) {
    return list.size(start);
  }

  private long size(Input input, long[] binding) {
    long size = 0;
    for (MatchList list : input.lists()) {
      budget.tick();
      size += list.size(binding);
    }
    return size;
  }

  /** Takes about this many walks. The same data gives the same sample. */
  Sample sample(List<Input> inputs, int walks) {
    long[] lengths = inputs.stream().mapToLong(input -> size(input, start)).toArray();
    List<Integer> order = JoinOrder.leftDeep(inputs, start, input -> lengths[input]);
    Sample sample = new Sample(order, new double[inputs.size()], new ArrayList<>());
    SplittableRandom random = new SplittableRandom(SEED);
    try (Budget part = budget.part()) {
      for (MatchList list : inputs.get(order.get(0)).lists()) {
        long size = size(list);
        if (size == 0) {
          continue;
        }
        long depth = Math.min(size, START_DEPTH);
        long share = Math.min(depth, 1 + (long) ((double) walks * size / lengths[order.get(0)]));
        Cursor cursor = list.open(start, part);
        long position = -1;
        for (long walk = 0; walk < share; walk++) {
          long target = walk * depth / share;
          if (!skip(cursor, target - position)) {
            break;
          }
          position = target;
          long[] binding = start.clone();
          cursor.bind(binding);
          walk(inputs, binding, (double) size / share, sample, random, part);
        }
      }
    }
    return sample;
  }

  private void walk(
      List<Input> inputs,
      long[] binding,
      double startWeight,
      Sample sample,
      SplittableRandom random,
      Budget part) {
    double weight = startWeight;
    sample.sizes()[0] += weight;
    for (int step = 1; step < inputs.size(); step++) {
      weight *= extend(inputs.get(sample.order().get(step)), binding, random, part);
      if (weight == 0) {
        return;
      }
      sample.sizes()[step] += weight;
    }
    sample.answers().add(binding);
  }

  /** Binds an input's remaining variables at random, and returns how many ways there were. */
  private long extend(Input input, long[] binding, SplittableRandom random, Budget part) {
    if (input.countUnbound(binding) == 0) {
      return input.lists().stream().anyMatch(list -> list.best(binding) >= 0) ? 1 : 0;
    }
    long choices = size(input, binding);
    long choice = choices == 0 ? 0 : random.nextLong(choices);
    for (MatchList list : input.lists()) {
      long size = list.size(binding);
      if (choice < size) {
        Cursor cursor = list.open(binding, part);
        if (!skip(cursor, 1 + choice % STEP_DEPTH)) {
          return 0;
        }
        cursor.bind(binding);
        return choices;
      }
      choice -= size;
    }
    return 0;
  }

  private boolean skip(Cursor cursor, long matches) {
    for (long i = 0; i < matches; i++) {
      budget.tick();
      if (!cursor.next()) {
        return false;
      }
    }
    return true;
  }
}
