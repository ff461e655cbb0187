package org.specqp.rank.join;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.JoinRequest;
import org.specqp.rank.plan.Limit;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.Slices;
import org.specqp.util.Budget;
import org.specqp.util.IdNumbers;

/**
 * Finds the best answer for each value of one variable, the key. Probing does that quickly while it
 * keeps meeting new keys. But where there are few, such as classes, it would go through every
 * answer to prove that it has them all. So once probing has cost as much as a join for each key
 * might, such joins are run too, in turns with it, and whichever ends first gives the remaining
 * answers.
 */
final class KeyByKeyJoin implements Answers {
  /** About what the join for one key takes; fewer would start it where probing soon ends. */
  private static final long STEPS_PER_KEY = 128;

  private static final long FEWEST_KEYS = 8;

  private final ProbingJoin probing;
  private final List<JoinInput> inputs;
  private final Input source;
  private final int key;
  private final long[] start;
  private final JoinRequest ofOneKey;
  private final JoinContext context;
  private final IdNumbers returned = new IdNumbers();
  private final BestFirstQueue<Answer> found = new BestFirstQueue<>();

  /** At least the keys that have an answer, once they are known to be few. */
  private @Nullable IdNumbers keys;

  private long mostKeys = FEWEST_KEYS;
  private int joined;

  /** How many more steps probing has taken than the joins for single keys. */
  private long lead;

  /** The source is an input that has the key, and that every answer matches. */
  KeyByKeyJoin(
      ProbingJoin probing,
      List<JoinInput> inputs,
      Input source,
      long[] start,
      JoinRequest request,
      JoinContext context) {
    this.probing = probing;
    this.inputs = inputs;
    this.source = source;
    this.key = probing.onlyKey();
    this.start = start;
    this.ofOneKey =
        new JoinRequest(
            new Limit(1, false), request.floor(), request.bestPer(), null, true, request.dropped());
    this.context = context;
  }

  @Override
  public @Nullable Answer next() {
    while (keys == null || joined < keys.size()) {
      if (probing.bound() < 0) {
        return null;
      }
      long before = context.counters().spent();
      if (keys != null && lead > 0) {
        join(keys.id(joined++));
        lead -= context.counters().spent() - before;
        continue;
      }
      Answer answer = probing.step();
      lead += context.counters().spent() - before;
      if (answer != null) {
        context.budget().charge(3 * Long.BYTES);
        returned.number(answer.binding()[key]);
        return answer;
      }
      if (keys == null && lead > STEPS_PER_KEY * mostKeys) {
        keys = listKeys((int) mostKeys + returned.size());
        mostKeys *= 2;
      }
    }
    while (found.top() >= 0) {
      Answer answer = found.remove();
      if (returned.find(answer.binding()[key]) == IdNumbers.MISSING) {
        return answer;
      }
    }
    return null;
  }

  private void join(long value) {
    if (returned.find(value) == IdNumbers.MISSING) {
      long[] binding = start.clone();
      binding[key] = value;
      JoinContext part = context.part();
      Answer best = Joins.ofInputs(inputs, binding, ofOneKey, part).next();
      part.budget().close();
      if (best != null) {
        context.budget().charge(best.bytes());
        found.add(best, best.score());
      }
    }
  }

  /** Returns null if there are more, or if finding them takes longer than probing has. */
  private @Nullable IdNumbers listKeys(int most) {
    IdNumbers all = new IdNumbers();
    long[] ids = new long[most + 1];
    double[] scores = new double[ids.length];
    long allowed = context.counters().spent() + lead;
    try (Budget budget = context.budget().part()) {
      for (MatchList list : source.lists()) {
        for (Slices slices = list.bounds(start, key, budget); slices.ceiling() >= 0; ) {
          budget.tick();
          int count = slices.next().postings().read(Long.MIN_VALUE, ids, scores);
          context.counters().read(count);
          Arrays.stream(ids, 0, count).forEach(all::number);
          if (all.size() > most || context.counters().spent() > allowed) {
            return null;
          }
        }
      }
    }
    return all;
  }
}
