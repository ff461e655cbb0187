package org.specqp.kafka;

/** The local data is not, or can no longer be made, that of the log. It must not be served. */
final class DivergedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DivergedException(String message) {
    super(message);
  }
}
