package org.specqp.rank;

/** The work that ranking one group has done. Not thread-safe. */
public final class Counters {
  long reads;
  long probes;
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

  long spent() {
    return reads + probes + answerObjects;
  }
}
