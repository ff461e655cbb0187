package org.specqp.jena;

import org.apache.jena.query.QueryCancelledException;

/**
 * Carries an error out of a FILTER.
 *
 * <p>Defect, in Jena 5.6.0 and 6.2.0: a FILTER takes any exception but a cancellation for false, so
 * a query that passed a limit in an EXISTS would lose rows and succeed.
 */
public final class FailureInFilter extends QueryCancelledException {
  private static final long serialVersionUID = 1L;

  private final RuntimeException failure;

  public FailureInFilter(RuntimeException failure) {
    this.failure = failure;
  }

  public RuntimeException failure() {
    return failure;
  }
}
