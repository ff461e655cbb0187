package org.specqp.rank.join;

import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Dropped;
import org.specqp.rank.plan.Route;
import org.specqp.store.Scores;

/** A partial answer on its route, standing for all the answers that it can still become. */
final class PartialAnswer {
  final long[] binding;

  /** For each input, its contribution, or until that is known an upper bound on it. */
  final double[] parts;

  Route route;

  /** The inputs that its answers do not match. */
  Dropped dropped;

  /** When its first match was read, counted in reads. */
  final int stamp;

  int step;
  double bound;

  /** How far an interrupted look-up has got through its lists, and the best that it has found. */
  int nextList;

  double bestSoFar = Scores.ABSENT;

  /** The matches that an expansion has yet to try. */
  @Nullable IncrementalMerge expansion;

  int choice;

  PartialAnswer(long[] binding, double[] parts, Route route, Dropped dropped, int stamp) {
    this.dropped = dropped;
    this.binding = binding;
    this.parts = parts;
    this.route = route;
    this.stamp = stamp;
  }

  /** Lowers one input's part; it never rises, whatever rounding or pruning has done. */
  void lower(int input, double part) {
    if (part < parts[input]) {
      parts[input] = part;
    }
    bound = Answer.sum(parts);
  }

  boolean isComplete() {
    return step == route.lookUps() && route.choices() == 0;
  }

  long bytes() {
    return 120 + 8L * (binding.length + parts.length);
  }
}
