package org.specqp.tools.file;

import org.specqp.BadInputException;

/** A line of a file, as messages name it. A line below 1 is unknown. */
public record Place(String file, long line) {
  /** Returns the message with this place before it. */
  public String say(String message) {
    return this + ": " + message;
  }

  /** Returns the exception for a problem at this place. */
  public BadInputException error(String message) {
    return new BadInputException(say(message));
  }

  /** Returns the exception for a problem that a library found at this place. */
  public BadInputException error(String message, Throwable cause) {
    return new BadInputException(say(message), cause);
  }

  @Override
  public String toString() {
    return line < 1 ? file : file + ", line " + line;
  }
}
