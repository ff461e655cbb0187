package org.specqp.rank.list;

import java.util.function.Predicate;
import org.apache.jena.graph.Node;

/**
 * How raw scores become contributions: weight × (1 − share + share × n), for the normalised score
 * n.
 *
 * @param bookkeeping tells the predicates that only serve to score other triples
 */
public record Weighting(boolean normalize, double share, Predicate<Node> bookkeeping) {
  public Weighting(boolean normalize, double share) {
    this(normalize, share, predicate -> false);
  }

  /** For lists that only select, which need no divisor. */
  static final Weighting NONE = new Weighting(true, 0);

  /** Never falls as the weight or n rises, so that bounds hold after rounding. */
  double of(double weight, double normalised) {
    return weight * ((1 - share) + share * normalised);
  }

  double normalised(double rawScore, double highest) {
    // Statistics may cover triples that the pattern refuses, and so scores above its highest.
    return !normalize || rawScore == 0 ? rawScore : Math.min(1, rawScore / highest);
  }

  /** Returns the weighting that gives n itself, for the parts of a chain. */
  Weighting plain() {
    return share == 1 ? this : new Weighting(normalize, 1, bookkeeping);
  }
}
