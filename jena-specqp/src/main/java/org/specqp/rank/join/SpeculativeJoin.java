package org.specqp.rank.join;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Plan;
import org.specqp.store.Scores;

/**
 * A probing join with the two risks that the speculative mode takes. A long join prunes relaxations
 * by the estimate. And any join stops reading once the rest of the top k has probably been read:
 * most reads only prove answers that were found earlier, and the answers so far show how much
 * earlier.
 */
final class SpeculativeJoin extends ProbingJoin {
  /** Estimating costs about a tenth of this many candidates, so a shorter join does without it. */
  private static final int BEFORE_PRUNING = 4096;

  /** With many relaxations, estimating costs in proportion to their number. */
  private static final int BEFORE_PRUNING_PER_LIST = 100;

  /** Fewer answers say too little about the rest. */
  private static final int LEAST_ANSWERS = 4;

  private final long k;
  private final Counters counters;
  private final Runnable prune;
  private long pruneAt;
  private long answers;

  /** The latest that any answer was found, as a share of the reads that proved it. */
  private double latest;

  private boolean stoppedReading;

  /** Reading goes on after all whenever the candidates have run out. */
  private boolean paused;

  SpeculativeJoin(List<JoinInput> joinInputs, Plan plan, JoinContext context, Runnable prune) {
    super(
        joinInputs,
        plan.start(),
        plan.request(),
        Star.all(joinInputs, plan.start(), plan.request(), context),
        context);
    long lists = joinInputs.stream().mapToLong(joinInput -> joinInput.input.lists().size()).sum();
    this.k = plan.limit().k();
    this.counters = context.counters();
    this.prune = prune;
    this.pruneAt =
        counters.answerObjects + Math.max(BEFORE_PRUNING, BEFORE_PRUNING_PER_LIST * lists);
  }

  @Override
  @Nullable Answer step() {
    if (counters.answerObjects >= pruneAt) {
      pruneAt = Long.MAX_VALUE;
      prune.run();
    }
    return super.step();
  }

  /** Takes the reads that prove an answer to grow in step with its rank. */
  @Override
  Answer answer(PartialAnswer candidate) {
    answers++;
    latest = Math.max(latest, (double) candidate.stamp / scans.reads());
    stoppedReading |=
        answers >= LEAST_ANSWERS && answers < k && latest * (double) k <= (double) answers;
    paused = stoppedReading;
    return super.answer(candidate);
  }

  @Override
  boolean hasWork() {
    paused &= queue.top() >= floor();
    return super.hasWork();
  }

  @Override
  double unseenBound() {
    return paused ? Scores.ABSENT : super.unseenBound();
  }

  boolean stoppedReading() {
    return stoppedReading;
  }
}
