package org.specqp.rank.join;

/**
 * The two risks that the speculative mode takes. A long join prunes relaxations by the estimate.
 * And any join stops reading once the rest of the top k has probably been read: most reads only
 * prove answers that were found earlier, and the answers so far show how much earlier.
 */
final class SpeculativeCutoff implements JoinListener {
  /** Estimating costs about a tenth of this many candidates, so a shorter join does without it. */
  private static final int BEFORE_PRUNING = 4096;

  /** With many relaxations, estimating costs in proportion to their number. */
  private static final int BEFORE_PRUNING_PER_LIST = 100;

  /** Fewer answers say too little about the rest. */
  private static final int LEAST_ANSWERS = 4;

  private final long k;
  private final long pruneAt;
  private final Runnable prune;
  private long candidates;
  private long answers;

  /** The latest that any answer was found, as a share of the reads that proved it. */
  private double latest;

  private boolean stoppedReading;

  SpeculativeCutoff(long k, long lists, Runnable prune) {
    this.k = k;
    this.pruneAt = Math.max(BEFORE_PRUNING, BEFORE_PRUNING_PER_LIST * lists);
    this.prune = prune;
  }

  @Override
  public void created() {
    if (++candidates == pruneAt) {
      prune.run();
    }
  }

  /** Takes the reads that prove an answer to grow in step with its rank. */
  @Override
  public boolean returned(int foundAt, int reads) {
    answers++;
    latest = Math.max(latest, (double) foundAt / reads);
    stoppedReading |=
        answers >= LEAST_ANSWERS && answers < k && latest * (double) k <= (double) answers;
    return stoppedReading;
  }

  boolean stoppedReading() {
    return stoppedReading;
  }
}
