package org.specqp;

import org.apache.jena.shared.JenaException;

/** A failure whose message is meant for the user: it names the place and the fix. */
public class SpecQPException extends JenaException {
  private static final long serialVersionUID = 1L;

  public SpecQPException(String message) {
    super(message);
  }

  public SpecQPException(String message, Throwable cause) {
    super(message, cause);
  }
}
