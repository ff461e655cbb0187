package org.specqp;

/** A query passed {@code maxPatterns}, {@code maxAlternatives} or {@code maxMemory}. */
public final class LimitExceededException extends SpecQPException {
  private static final long serialVersionUID = 1L;

  public LimitExceededException(String message) {
    super(message);
  }
}
