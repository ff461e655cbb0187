package org.specqp.rank.join;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.JoinRequest;

/**
 * A rank join of inputs that all have the same one variable. It probes, which is over after a few
 * hundred steps where scores decide the order, until that has cost as much as intersecting would.
 * Equal answers come by ascending id from either, so it never shows which of them ran.
 */
final class StarJoin implements Answers {
  /** Probing must find all of a tie to order it, and intersecting only its first few. */
  private static final long FEW_TIES = 8;

  private final Star star;
  private final long[] start;
  private final JoinRequest request;
  private final JoinContext context;
  private final JoinContext ofProbing;

  private final List<Answer> returned = new ArrayList<>();

  /** Answers with one score. They are ready once probing has passed it. */
  private final List<Answer> tied = new ArrayList<>();

  private int ready;

  /** The answer after them, if probing has come upon it. */
  private @Nullable Answer lower;

  private @Nullable ProbingJoin probing;
  private @Nullable IntersectingJoin intersecting;

  StarJoin(
      Star star,
      List<JoinInput> joinInputs,
      long[] start,
      JoinRequest request,
      JoinContext context) {
    this.star = star;

    this.start = start;
    this.request = request;
    this.context = context;
    this.ofProbing = context.part();
    this.probing = new ProbingJoin(joinInputs, start, request, List.of(), ofProbing);
  }

  @Override
  public @Nullable Answer next() {
    while (probing != null && ready == 0) {
      if (tied.isEmpty() && lower != null) {
        tied.add(lower);
        lower = null;
      }
      double bound = probing.bound();
      if (lower != null || (!tied.isEmpty() && bound < tied.get(0).score())) {
        tied.sort((left, right) -> Long.compare(id(right), id(left)));
        ready = tied.size();
      } else if (bound < 0) {
        return null;
      } else if (isTimeToIntersect(probing)) {
        handOver(probing);
      } else {
        probe(probing);
      }
    }
    if (intersecting == null) {
      Answer answer = tied.remove(--ready);
      returned.add(answer);
      return answer;
    }
    IntersectingJoin.Value value = intersecting.next();
    if (value == null) {
      return null;
    }
    long[] binding = start.clone();
    binding[star.variable] = value.id();
    return new Answer(binding, value.parts(), value.dropped());
  }

  private long id(Answer answer) {
    return answer.binding()[star.variable];
  }

  private void probe(ProbingJoin join) {
    Answer answer = join.step();
    if (answer != null) {
      assert tied.isEmpty() || answer.score() <= tied.get(0).score() : "answers come best first";
      ofProbing.budget().charge(answer.bytes());
      if (tied.isEmpty() || answer.score() == tied.get(0).score()) {
        tied.add(answer);
      } else {
        lower = answer;
      }
    }
  }

  private boolean isTimeToIntersect(ProbingJoin join) {
    long ties = tied.size() / FEW_TIES;
    return star.isPaidFor(join.effort, ties * ties * ties * FEW_TIES * FEW_TIES * Costs.STEP);
  }

  private void handOver(ProbingJoin join) {
    double atMost = tied.isEmpty() ? join.bound() : Math.max(join.bound(), tied.get(0).score());
    Floor floor = new Floor(request);
    floor.raiseTo(join.floor());
    IntersectingJoin rest = new IntersectingJoin(star, floor, atMost, tied.size() > 1, context);
    returned.forEach(answer -> rest.skip(id(answer), answer.score()));
    returned.clear();
    tied.clear();
    ofProbing.budget().close();
    probing = null;
    intersecting = rest;
  }
}
