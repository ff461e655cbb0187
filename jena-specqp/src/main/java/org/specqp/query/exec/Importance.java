package org.specqp.query.exec;

/**
 * How a ranked pattern counts.
 *
 * @param boost multiplies what it gives
 * @param required whether it is never dropped
 */
public record Importance(double boost, boolean required) {
  public static final Importance PLAIN = new Importance(1, false);

  /** Returns that of a pattern that is written twice. */
  public Importance max(Importance other) {
    return new Importance(Math.max(boost, other.boost), required || other.required);
  }

  /** The boost stays finite, since infinity times a score of 0 is no number. */
  Importance times(double factor) {
    return new Importance(boost == 0 ? 0 : Math.min(Double.MAX_VALUE, boost * factor), required);
  }
}
