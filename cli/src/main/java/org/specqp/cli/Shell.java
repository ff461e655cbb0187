package org.specqp.cli;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes command lines for the user to paste. */
final class Shell {
  private Shell() {}

  /** Returns a call of this program, under the name by which the launcher was called. */
  static String line(List<String> arguments) {
    return Stream.concat(
            Stream.of(System.getProperty("specqp.command", "specqp")), arguments.stream())
        .map(
            word -> word.matches("[\\w:/.,=+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
