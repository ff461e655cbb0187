package org.specqp.fuseki;

/** A request that is not served, with the HTTP status that says why. */
public final class RefusalException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  /** The message is shown to the client. */
  public RefusalException(int status, String message) {
    super(message);
    this.status = status;
  }

  public int status() {
    return status;
  }
}
