package org.specqp.benchmarks.engine;

import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.specqp.benchmarks.workload.Answer;

/** The timed part of asking a question: from the query to its last row. */
public interface Execution {
  /** The limit of a run that is known to end, which spares it the cost of a timer. */
  Duration UNLIMITED = Duration.ZERO;

  /**
   * Runs the query. The result spells out the rows for checking, which is not timed.
   *
   * @throws CutOffException if the run passes the limit or runs out of memory
   */
  Supplier<List<Answer>> run(Duration limit);
}
