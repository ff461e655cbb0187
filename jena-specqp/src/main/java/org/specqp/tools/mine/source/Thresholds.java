package org.specqp.tools.mine.source;

import org.specqp.BadInputException;

/** What a rule needs in order to be kept. */
public record Thresholds(int top, double minWeight, long minSupport, double maxShare) {
  public Thresholds {
    if (top < 1) {
      throw new BadInputException("top must be 1 or more, not " + top);
    }
    if (minSupport < 0) {
      throw new BadInputException("minSupport must be 0 or more, not " + minSupport);
    }
    requireShare("minWeight", minWeight);
    requireShare("maxShare", maxShare);
  }

  /** One observation may be chance, but a hierarchy's statement needs no further support. */
  public static Thresholds defaults(Method method) {
    if (method == Method.COMBINED) {
      return new Thresholds(20, 0.002, 2, 1);
    }
    return new Thresholds(10, 0.05, method == Method.HIERARCHY ? 0 : 2, 0.8);
  }

  private static void requireShare(String name, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new BadInputException(name + " must be a number from 0 to 1, not " + value);
    }
  }
}
