package org.specqp;

/** A file, rule, score, setting or query that cannot be accepted as it is. */
public final class BadInputException extends SpecQPException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
