package org.specqp.query.exec;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What all the runs of one ranked group have done, for its explanation. */
public final class GroupTrace {
  public long runs;
  public long answers;
  public long planningNanos;
  public long runningNanos;
  public boolean scanned;
  public boolean unproved;

  /** What the rewrites did for the group, or why they could do nothing. */
  public final Set<String> notes = new LinkedHashSet<>();

  /** The run whose plan is shown: the first that had an answer, or else the last. */
  public @Nullable GroupRun shown;

  void planned(boolean indexed, long nanos) {
    runs++;
    scanned |= !indexed;
    planningNanos += nanos;
  }

  void ran(GroupRun run, boolean answered, long planning, long running) {
    shown = answers == 0 ? run : shown;
    answers += answered ? 1 : 0;
    unproved |= !run.ranker().isProved();
    planningNanos += planning;
    runningNanos += running;
  }
}
