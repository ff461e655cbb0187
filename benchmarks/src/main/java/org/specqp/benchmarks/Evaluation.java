package org.specqp.benchmarks;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.specqp.Mode;
import org.specqp.benchmarks.Measurement.Task;

/**
 * The paper's metrics for one query and one k, in every mode.
 *
 * @param needed how many patterns the true top k relaxes
 */
record Evaluation(Task task, int patterns, int needed, Map<Mode, Run> runs) {
  /** Has no metrics if it was cut off. */
  record Run(double millis, Optional<Metrics> metrics) {}

  /**
   * What a finished run achieved and cost.
   *
   * @param relaxed how many patterns the planner relaxed
   * @param predicted whether those were exactly the needed ones
   */
  record Metrics(
      double precision, double scoreError, int relaxed, boolean predicted, long answerObjects) {}

  Run run(Mode mode) {
    return Objects.requireNonNull(runs.get(mode));
  }
}
