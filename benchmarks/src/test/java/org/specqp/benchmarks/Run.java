package org.specqp.benchmarks;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The outcome of a benchmark command that ran in this JVM. */
record Run(int status, String out, String err) {
  /** Runs a command whose words are separated by spaces. */
  static Run of(String command, Path work, Path... paths) {
    List<String> arguments = new ArrayList<>(List.of(command.split(" ")));
    arguments.add("--work=" + work);
    Stream.of(paths).forEach(path -> arguments.add(path.toString()));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(arguments.toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }
}
