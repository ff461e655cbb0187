package org.specqp.rank.list;

import org.specqp.store.Axis;

/** A stretch of an axis, with both ends in it. */
public record Range(Axis axis, double lowest, double highest) {
  /** Returns what is in both. No value is on two axes, so either will do if they differ. */
  public Range within(Range other) {
    return axis == other.axis
        ? new Range(axis, Math.max(lowest, other.lowest), Math.min(highest, other.highest))
        : this;
  }
}
