package org.specqp.cli;

import java.io.InputStream;
import java.io.PrintStream;

/** A command's streams: results go to {@code out}, and all else to {@code err}. */
record Terminal(InputStream in, PrintStream out, PrintStream err) {
  void result(String line) {
    out.println(printable(line));
  }

  void progress(String message) {
    err.println(printable(message));
  }

  void warn(String message) {
    progress("warning: " + message);
  }

  void error(String message) {
    progress("error: " + message);
  }

  // Messages quote the user's files, whose control characters must not steer the terminal.
  static String printable(String message) {
    return message.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "\ufffd");
  }
}
