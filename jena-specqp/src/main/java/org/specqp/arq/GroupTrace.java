package org.specqp.arq;

import org.jspecify.annotations.Nullable;

/** What all the runs of one ranked group have done, for its explanation. */
final class GroupTrace {
  long runs;
  long answers;
  long planningNanos;
  long runningNanos;
  boolean scanned;
  boolean unproved;

  /** The run whose plan is shown: the first that had an answer, or else the last. */
  @Nullable Run shown;

  void planned(boolean indexed, long nanos) {
    runs++;
    scanned |= !indexed;
    planningNanos += nanos;
  }

  void ran(Run run, boolean answered, long planning, long running) {
    shown = answers == 0 ? run : shown;
    answers += answered ? 1 : 0;
    unproved |= !run.ranker().isProved();
    planningNanos += planning;
    runningNanos += running;
  }
}
