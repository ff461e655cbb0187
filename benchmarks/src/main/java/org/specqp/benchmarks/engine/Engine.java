package org.specqp.benchmarks.engine;

import java.io.Closeable;
import java.util.List;
import org.specqp.benchmarks.workload.Question;

/** A system that is open on one workload. */
public interface Engine extends Closeable {
  /**
   * Returns the ways to ask this system for the top k, of which the fastest counts; none if it
   * cannot be asked. This call is not timed.
   */
  List<Execution> forms(Question question, int k);

  /** Returns the share of a score that this system may lose to rounding. */
  default double rounding() {
    return 0;
  }
}
