package org.specqp;

import java.util.Locale;

/** How a ranked group is planned and joined. */
public enum Mode {
  /** The true top k, by the probing join. The default. */
  EXACT,
  /** Drops relaxations that are unlikely to matter, but never returns fewer than k of k rows. */
  SPECULATIVE,
  /** The paper's PLANGEN over in-order rank joins. Approximate. */
  PAPER,
  /** Every relaxation, over in-order rank joins: the paper's baseline. The true top k. */
  TRINIT;

  /**
   * Returns the mode with this name, in any letter case.
   *
   * @throws BadInputException if there is none
   */
  public static Mode parse(String name) {
    try {
      return valueOf(name.strip().toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "mode must be exact, speculative, paper or trinit, not \"" + name + "\"", e);
    }
  }

  /** Returns the name that settings, flags and requests use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
