package org.specqp.oracle;

import java.util.List;
import java.util.Random;
import org.apache.jena.sparql.util.Context;
import org.specqp.Mode;
import org.specqp.SQ;

/** The query settings that change what the right answer is. */
public record Options(
    int maxSteps, boolean normalize, double scoreShare, int maxDropped, double rarity) {
  public static final Options DEFAULT = new Options(1, true);

  public Options(int maxSteps, boolean normalize) {
    this(maxSteps, normalize, 1, 0);
  }

  public Options(int maxSteps, boolean normalize, double scoreShare, int maxDropped) {
    this(maxSteps, normalize, scoreShare, maxDropped, 0);
  }

  public Options withRarity(double other) {
    return new Options(maxSteps, normalize, scoreShare, maxDropped, other);
  }

  /** The shares are exact in binary, but for the one that the manual advises. */
  public static Options random(Random random) {
    double share = List.of(1.0, 1.0, 1.0, 0.5, 0.01, 0.01, 0.0).get(random.nextInt(7));
    int dropped = List.of(0, 0, 0, 1, 1, 2, 9).get(random.nextInt(7));
    return new Options(random.nextInt(4), random.nextInt(4) > 0, share, dropped);
  }

  public Context context(Mode mode) {
    return new Context()
        .set(SQ.MODE, mode)
        .set(SQ.MAX_STEPS, maxSteps)
        .set(SQ.NORMALIZE, normalize)
        .set(SQ.SCORE_SHARE, scoreShare)
        .set(SQ.MAX_DROPPED, maxDropped)
        .set(SQ.RARITY, rarity);
  }
}
