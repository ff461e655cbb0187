package org.specqp.benchmarks.engine;

/** A query did not finish within its time or its memory. */
public final class CutOffException extends RuntimeException {
  private static final long serialVersionUID = 1;

  CutOffException(Throwable cause) {
    super(cause.getMessage(), cause);
  }
}
