package org.specqp.oracle;

import java.util.Random;
import org.apache.jena.sparql.util.Context;
import org.specqp.Mode;
import org.specqp.SQ;

/** The query settings that change what the right answer is. */
public record Options(int maxSteps, boolean normalize) {
  public static final Options DEFAULT = new Options(1, true);

  public static Options random(Random random) {
    return new Options(random.nextInt(4), random.nextInt(4) > 0);
  }

  public Context context(Mode mode) {
    return new Context()
        .set(SQ.MODE, mode)
        .set(SQ.MAX_STEPS, maxSteps)
        .set(SQ.NORMALIZE, normalize);
  }
}
