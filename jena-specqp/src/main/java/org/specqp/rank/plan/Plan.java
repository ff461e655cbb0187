package org.specqp.rank.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.Mode;
import org.specqp.util.Budget;

/**
 * What to join, from which binding, and in which mode. Nothing in it changes; the speculation is
 * only worked out when it is first asked for, since many joins end sooner than an estimate would.
 */
public final class Plan {
  private final Mode mode;
  private final List<Input> inputs;
  private final long[] start;
  private final JoinRequest request;
  private final Budget budget;
  private @Nullable Speculation speculation;
  private long estimatingNanos;

  public Plan(Mode mode, List<Input> inputs, long[] start, JoinRequest request, Budget budget) {
    this.mode = mode;
    this.inputs = List.copyOf(inputs);
    this.start = start.clone();
    this.request = request;
    this.budget = budget;
  }

  public Mode mode() {
    return mode;
  }

  public List<Input> inputs() {
    return inputs;
  }

  /** Returns the values that are fixed before the join starts. */
  public long[] start() {
    return start.clone();
  }

  public Limit limit() {
    return request.limit();
  }

  public JoinRequest request() {
    return request;
  }

  public Speculation speculation() {
    if (speculation == null) {
      long began = System.nanoTime();
      speculation = speculate();
      estimatingNanos = System.nanoTime() - began;
    }
    return speculation;
  }

  /** Returns the time that the speculation has taken, if it was asked for. */
  public long estimatingNanos() {
    return estimatingNanos;
  }

  private Speculation speculate() {
    if (mode == Mode.TRINIT) {
      return new Speculation.KeepAll("trinit merges every relaxation");
    }
    if (!limit().isSet()) {
      return new Speculation.KeepAll("no LIMIT bounds the answers that are needed");
    }
    JoinSampler sampler = new JoinSampler(start, budget);
    return mode == Mode.PAPER
        ? new PlanGen(inputs, limit().k(), sampler)
        : new JointEstimate(inputs, limit().k(), sampler);
  }
}
