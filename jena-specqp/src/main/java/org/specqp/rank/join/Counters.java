package org.specqp.rank.join;

/** The work that ranking one group has done. Not thread-safe. */
public final class Counters {
  private long reads;
  private long probes;
  long answerObjects;

  /** Returns how many matches were read from lists, in order. */
  public long reads() {
    return reads;
  }

  /** Returns how many single scores and best scores were looked up. */
  public long probes() {
    return probes;
  }

  /** Returns how many partial and whole answers were made: the paper's measure of memory. */
  public long answerObjects() {
    return answerObjects;
  }

  public void read(long matches) {
    reads += matches;
  }

  public void probe() {
    probes++;
  }

  long spent() {
    return reads + probes + answerObjects;
  }
}
