package org.specqp.rank;

/**
 * How raw scores become contributions: weight × (1 − share + share × n), for the normalised score
 * n.
 */
public record Weighting(boolean normalize, double share) {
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
    return share == 1 ? this : new Weighting(normalize, 1);
  }
}
