package org.specqp.arq;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.Limit;
import org.specqp.plan.Plan;
import org.specqp.rank.Answer;
import org.specqp.rank.Ranker;

/** One plan of a ranked group as it runs, up to its limit. */
final class Run {
  private final RankedGroup group;
  private final RankedGroup.Compiled compiled;
  private final Plan plan;
  private final Ranker ranker;
  private long answers;
  private OptionalDouble kthScore = OptionalDouble.empty();
  private boolean exhausted;

  Run(RankedGroup group, RankedGroup.Compiled compiled, Plan plan, Ranker ranker) {
    this.group = group;
    this.compiled = compiled;
    this.plan = plan;
    this.ranker = ranker;
  }

  @Nullable Answer next() {
    Limit limit = plan.limit();
    if (answers >= limit.k() && !limit.withTies()) {
      return null;
    }
    boolean traced = group.scope().isExplained();
    long began = traced ? System.nanoTime() : 0;
    long estimating = plan.estimatingNanos();
    Answer answer = ranker.next();
    exhausted = answer == null;
    if (answer != null && ++answers == limit.k()) {
      kthScore = OptionalDouble.of(answer.score());
    }
    if (traced) {
      long planning = plan.estimatingNanos() - estimating;
      group.trace().ran(this, answer != null, planning, System.nanoTime() - began - planning);
    }
    return answer;
  }

  RankedGroup group() {
    return group;
  }

  RankedGroup.Compiled compiled() {
    return compiled;
  }

  Plan plan() {
    return plan;
  }

  Ranker ranker() {
    return ranker;
  }

  OptionalDouble kthScore() {
    return kthScore;
  }

  boolean hasNoAnswer() {
    return exhausted && answers == 0;
  }
}
