package org.specqp.rank.join;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.JoinRequest;
import org.specqp.rank.plan.Route;
import org.specqp.util.Budget;
import org.specqp.util.TupleMap;

/**
 * A probing join's second source of candidates. Once its search has cost as much as intersecting
 * the inputs on some variable would, that variable's values are ranked so too. They are few where
 * the search meets mostly dead ends, and their bounds fall fast where weights decide the order.
 */
final class Centres {
  /** Reading by score has had its chance, and gets a third of the work from then on. */
  private static final long PREFERENCE = 2;

  /** What the search spends on a candidate. */
  private static final long CANDIDATE = 4 * Costs.STEP;

  private final List<Star> waiting;
  private final List<Centre> started = new ArrayList<>(0);
  private final JoinContext context;
  private double bound = Double.POSITIVE_INFINITY;

  /** The ranking of one variable's values, and when each was returned. */
  static final class Centre {
    final int variable;
    private final IntersectingJoin values;
    private final TupleMap stamps;
    private long candidates;
    @Nullable Route route;

    private Centre(Star star, IntersectingJoin values, Budget budget) {
      this.variable = star.variable;
      this.values = values;
      this.stamps = new TupleMap(new int[] {variable}, budget);
    }

    private long cost() {
      return values.cost() + CANDIDATE * candidates;
    }
  }

  Centres(List<Star> stars, JoinContext context) {
    this.waiting = new ArrayList<>(stars);
    this.context = context;
  }

  /** Bounds the answers none of whose centres has been returned; negative if there can be none. */
  double unseenBound() {
    return bound;
  }

  /** Returns the centre whose turn it is, or null if it is that of reading by score. */
  @Nullable Centre choose(Effort effort, Scans scans) {
    for (int at = waiting.size() - 1; at >= 0; at--) {
      if (waiting.get(at).isPaidFor(effort, 0)) {
        start(waiting.remove(at), scans);
      }
    }
    Centre chosen = null;
    long least = PREFERENCE * CANDIDATE * scans.matchesRead() + 1;
    for (Centre centre : started) {
      if (centre.cost() < least) {
        chosen = centre;
        least = centre.cost();
      }
    }
    return chosen;
  }

  private void start(Star star, Scans scans) {
    double[] thresholds = scans.thresholds();
    Arrays.setAll(star.outside, input -> Math.min(star.outside[input], thresholds[input]));
    // Neither k nor a floor may change the steps that it takes, which decide the order of ties.
    IntersectingJoin values =
        new IntersectingJoin(
            star, new Floor(JoinRequest.ALL), Double.POSITIVE_INFINITY, false, context);
    started.add(new Centre(star, values, context.budget()));
  }

  /** Takes a centre a step on. If that gives a value, it binds it and returns bounds by input. */
  double @Nullable [] advance(Centre centre, long[] binding, int stamp) {
    IntersectingJoin.Value value = centre.values.step();
    bound = Math.min(bound, centre.values.bound());
    if (value == null) {
      return null;
    }
    binding[centre.variable] = value.id();
    centre.stamps.putIfAbsent(binding, stamp);
    centre.candidates++;
    return value.parts();
  }

  /** Tells whether a partial answer has a value that was returned under a lower stamp. */
  boolean returnedBefore(long[] binding, int stamp) {
    for (int at = 0; at < started.size(); at++) {
      int when = started.get(at).stamps.get(binding);
      if (when != TupleMap.MISSING && when < stamp) {
        return true;
      }
    }
    return false;
  }
}
