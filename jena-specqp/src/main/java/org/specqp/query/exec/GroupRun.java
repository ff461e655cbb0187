package org.specqp.query.exec;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Answer;
import org.specqp.rank.join.Ranker;
import org.specqp.rank.plan.Limit;
import org.specqp.rank.plan.Plan;

/** One plan of a ranked group as it runs, up to its limit. */
public final class GroupRun {
  private final RankedGroup group;
  private final RankedGroup.Compiled compiled;
  private final Plan plan;
  private final Ranker ranker;
  private long answers;
  private OptionalDouble kthScore = OptionalDouble.empty();
  private boolean exhausted;

  GroupRun(RankedGroup group, RankedGroup.Compiled compiled, Plan plan, Ranker ranker) {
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
    answer = answer != null && answer.score() < plan.request().floor() ? null : answer;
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

  public RankedGroup group() {
    return group;
  }

  public RankedGroup.Compiled compiled() {
    return compiled;
  }

  public Plan plan() {
    return plan;
  }

  public Ranker ranker() {
    return ranker;
  }

  public OptionalDouble kthScore() {
    return kthScore;
  }

  public boolean hasNoAnswer() {
    return exhausted && answers == 0;
  }
}
