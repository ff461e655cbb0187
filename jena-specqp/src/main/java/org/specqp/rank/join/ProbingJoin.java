package org.specqp.rank.join;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Dropped;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.JoinRequest;
import org.specqp.rank.plan.Route;
import org.specqp.store.Scores;

/**
 * A rank join of connected inputs that probes as well as scans: the threshold algorithm (Fagin et
 * al.), with a best-first search that completes each match one step at a time, as in any-k
 * enumeration (Tziavelis et al.).
 *
 * <p>Invariant: an answer belongs to the first of its matches that the scans read, or of its values
 * that the {@link Centres} rank. So every answer not yet returned is under exactly one candidate's
 * bound, or under the scans' bound on the unseen. Only what has the highest bound is ever worked
 * on, and a complete candidate that has it is next.
 *
 * <p>Where patterns may be dropped, an input without a match gives 0, and an expansion has one more
 * child: the answers that do not match the input. So one search serves every subset.
 *
 * <p>k only lets it drop candidates that could never come up, so the order does not depend on k.
 */
class ProbingJoin implements Answers {
  private final JoinInput[] joinInputs;
  private final List<Input> inputs;
  private final long[] start;
  private final Dropped none;
  private final JoinContext context;
  final Scans scans;
  private final Route[] routes;
  private final Centres centres;
  final Effort effort = new Effort();
  final BestFirstQueue<PartialAnswer> queue = new BestFirstQueue<>();
  private final Floor floor;
  private final Entities entities;
  private final int[] selections;

  /** The stars are those of the variables that it may rank by intersecting. */
  ProbingJoin(
      List<JoinInput> joinInputs,
      long[] start,
      JoinRequest request,
      List<Star> stars,
      JoinContext context) {
    this.none = request.dropped();
    this.joinInputs = joinInputs.toArray(new JoinInput[0]);
    this.inputs = joinInputs.stream().map(joinInput -> joinInput.input).toList();
    this.start = start;
    this.context = context;
    this.scans = new Scans(joinInputs, start, none, context);
    this.routes = new Route[joinInputs.size()];
    this.centres = new Centres(stars, context);
    this.floor = new Floor(request);
    this.entities = new Entities(request.bestPer(), inputs, start, context.budget());
    this.selections =
        IntStream.range(0, joinInputs.size())
            .filter(input -> !joinInputs.get(input).isListed())
            .toArray();
  }

  @Override
  public @Nullable Answer next() {
    Answer answer = null;
    while (answer == null && hasWork()) {
      answer = step();
    }
    return answer;
  }

  /** Returns an upper bound on the scores to come, or a negative if none will. */
  double bound() {
    return hasWork() ? frontier() : Scores.ABSENT;
  }

  int onlyKey() {
    return entities.onlyKey();
  }

  /** Returns a score that k answers are known to reach, or the lowest that is wanted. */
  double floor() {
    return floor.value();
  }

  /**
   * Follows what has the highest bound for as long as it has, and returns it if it is an answer.
   */
  @Nullable Answer step() {
    context.budget().tick();
    Centres.Centre centre = queue.top() >= unseenBound() ? null : centres.choose(effort, scans);
    PartialAnswer candidate = centre == null ? null : seed(centre);
    long before = context.counters().spent();
    if (centre == null) {
      candidate = queue.top() >= unseenBound() ? resume() : seed();
    }
    while (candidate != null && candidate.bound >= frontier() && !candidate.isComplete()) {
      candidate = advance(candidate);
    }
    effort.steps += context.counters().spent() - before;
    Answer answer = null;
    if (candidate != null && candidate.bound >= Math.max(frontier(), floor.value())) {
      answer = answer(candidate);
    } else if (candidate != null) {
      postpone(candidate);
    }
    select();
    return answer;
  }

  Answer answer(PartialAnswer candidate) {
    entities.returned(candidate.binding);

    return new Answer(candidate.binding, candidate.parts, candidate.dropped);
  }

  /** Lets the selections that are still unknown keep pace. */
  private void select() {
    for (int input : selections) {
      if (hasWork() && joinInputs[input].lists[0].progress(1)) {
        scans.prefer(input);
      }
    }
  }

  private boolean admits(long[] binding, int stamp) {
    return !entities.isDone(binding) && !centres.returnedBefore(binding, stamp);
  }

  boolean hasWork() {

    return frontier() >= floor.value() && !entities.isDone(start);
  }

  /** Returns the highest bound on anything but the candidate in hand. */
  private double frontier() {
    return Math.max(queue.top(), unseenBound());
  }

  double unseenBound() {
    return Math.min(scans.unseenBound(), centres.unseenBound());
  }

  private void postpone(PartialAnswer candidate) {
    if (candidate.bound >= floor.value()) {
      context.budget().charge(candidate.bytes());
      queue.add(candidate, candidate.bound);
    } else if (candidate.expansion != null) {
      candidate.expansion.close();
    }
  }

  private @Nullable PartialAnswer resume() {
    PartialAnswer candidate = queue.remove();
    context.budget().release(candidate.bytes());
    if (admits(candidate.binding, candidate.stamp)) {
      return candidate;
    }
    if (candidate.expansion != null) {
      candidate.expansion.close();
    }
    return null;
  }

  private @Nullable PartialAnswer seed() {
    int input = scans.choose();
    double[] parts = scans.thresholds();
    IncrementalMerge match = scans.merge(input);
    if (!scans.read(input) || !admits(match.binding(), scans.reads())) {
      return null;
    }
    PartialAnswer candidate =
        new PartialAnswer(match.binding().clone(), parts, route(input), none, scans.reads());
    candidate.lower(input, match.contribution());
    return created(candidate);
  }

  private @Nullable PartialAnswer seed(Centres.Centre centre) {
    long[] binding = start.clone();
    int stamp = scans.stamp();
    double[] bounds = centres.advance(centre, binding, stamp);
    if (bounds == null || !admits(binding, stamp)) {
      return null;
    }
    if (centre.route == null) {
      centre.route = Route.fromVariable(centre.variable, inputs, start, scans.sizes());
    }
    PartialAnswer candidate =
        new PartialAnswer(binding, scans.thresholds(), centre.route, none, stamp);
    for (int input = 0; input < bounds.length; input++) {
      candidate.lower(input, bounds[input]);
    }
    return created(candidate);
  }

  private Route route(int input) {
    if (routes[input] == null) {
      routes[input] = Route.from(input, inputs, start, scans.sizes());
    }
    return routes[input];
  }

  private PartialAnswer created(PartialAnswer candidate) {
    context.counters().answerObjects++;

    if (candidate.isComplete()) {
      effort.completed++;
      floor.offer(candidate.bound);
    }
    return candidate;
  }

  /** Takes a candidate a step on. Returns it, or a child of it, or null if it has no answer. */
  private @Nullable PartialAnswer advance(PartialAnswer candidate) {
    if (candidate.step == candidate.route.lookUps()) {
      return expand(candidate);
    }
    Route.LookUp next = candidate.route.lookUp(candidate.step);
    boolean taken =
        next.settles()
            && candidate.nextList == 0
            && belongsToEarlier(candidate, next.input(), candidate.binding);
    if (taken) {
      return null;
    }
    if (scans.endedBefore(next.input(), candidate.stamp)) {
      // Any match would have been read, and its answers would belong to an earlier candidate.
      return lookedUp(candidate, next.input(), Scores.ABSENT);
    }
    if (candidate.dropped.contains(joinInputs[next.input()].position)) {
      boolean matches =
          next.settles() && joinInputs[next.input()].input.best(candidate.binding) >= 0;
      return matches ? null : lookedUp(candidate, next.input(), Scores.ABSENT);
    }
    return lookUp(candidate, next);
  }

  private boolean belongsToEarlier(PartialAnswer candidate, int input, long[] binding) {
    return scans.merge(input).returnedBefore(binding, candidate.stamp);
  }

  /**
   * Finds the best that an input can give a candidate. It tries lists by falling ceiling, and
   * breaks off when the next could not keep the candidate in front: that list stays closed unless
   * the candidate comes up again.
   */
  private @Nullable PartialAnswer lookUp(PartialAnswer candidate, Route.LookUp step) {
    int input = step.input();
    JoinInput joinInput = joinInputs[input];
    double atMost = candidate.parts[input];
    double needed = frontier() - (candidate.bound - atMost);
    double best = candidate.bestSoFar;
    // One list is always tried, or the candidate would come back as it is.
    int first = candidate.nextList;
    for (int list = first; list < joinInput.lists.length; list++) {
      double ceiling = Math.min(atMost, joinInput.ceilings[list]);
      if (best >= ceiling) {
        break;
      }
      if (step.settles() && joinInput.floors[list] > atMost) {
        // The scan has passed all of this list.
        continue;
      }
      if (ceiling < needed && list > first) {
        effort.lookUps++;
        candidate.nextList = list;
        candidate.bestSoFar = best;
        candidate.lower(input, ceiling);
        return candidate;
      }
      context.budget().tick();
      best = Math.max(best, joinInput.use(list).best(candidate.binding));
    }
    effort.lookUps++;
    effort.hits += best >= 0 ? 1 : 0;
    return lookedUp(candidate, input, best);
  }

  private @Nullable PartialAnswer lookedUp(PartialAnswer candidate, int input, double best) {
    if (best < 0 && !drop(candidate, input)) {
      return null;
    }
    candidate.nextList = 0;
    candidate.bestSoFar = Scores.ABSENT;
    candidate.step++;
    candidate.lower(input, Math.max(0, best));
    if (candidate.isComplete()) {
      effort.completed++;
      floor.offer(candidate.bound);
    }
    return candidate;
  }

  private boolean drop(PartialAnswer candidate, int input) {
    Dropped more = candidate.dropped.with(joinInputs[input].position);
    candidate.dropped = more == null ? candidate.dropped : more;
    return more != null;
  }

  /**
   * Splits off a child with an input's next match, for which it may open one more list; the parent
   * stands for the matches after it.
   */
  private @Nullable PartialAnswer expand(PartialAnswer parent) {
    IncrementalMerge matches = parent.expansion;
    if (matches == null) {
      parent.choice = JoinInput.narrowest(joinInputs, parent.route, parent.binding);
      JoinInput joinInput = joinInputs[parent.route.input(parent.choice)];
      if (parent.dropped.contains(joinInput.position)) {
        return withoutMatch(parent);
      }
      matches = new IncrementalMerge(joinInput, parent.binding, false, context.part());
      parent.expansion = matches;
    }
    int input = parent.route.input(parent.choice);
    if (matches.looseBound() < 0) {
      matches.close();
      return withoutMatch(parent);
    }
    if (!matches.step(0)
        || !admits(matches.binding(), parent.stamp)
        || belongsToEarlier(parent, input, matches.binding())) {
      // The next list stays closed unless the parent is still in front without this one.
      parent.lower(input, Math.max(0, matches.looseBound()));
      return parent;
    }
    Route onward = parent.route.after(parent.choice, context.budget());
    PartialAnswer child =
        new PartialAnswer(
            matches.binding().clone(), parent.parts.clone(), onward, parent.dropped, parent.stamp);
    child.lower(input, matches.contribution());
    parent.lower(input, Math.max(0, matches.looseBound()));
    boolean hasMore =
        matches.looseBound() >= 0 || parent.dropped.with(joinInputs[input].position) != null;
    if (hasMore) {
      postpone(parent);
    } else {
      matches.close();
    }
    return created(child);
  }

  /** Turns a parent whose matches have run out into its last child, if the input may be dropped. */
  private @Nullable PartialAnswer withoutMatch(PartialAnswer parent) {
    int input = parent.route.input(parent.choice);
    if (!drop(parent, input)) {
      return null;
    }
    parent.route = parent.route.without(parent.choice, context.budget());
    parent.step = 0;
    parent.expansion = null;
    parent.lower(input, 0);
    return parent;
  }
}
