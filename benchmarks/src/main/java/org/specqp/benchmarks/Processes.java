package org.specqp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs other programs to their end. */
public final class Processes {
  private Processes() {}

  /** Returns the command that runs a class in a new JVM with this one's heap size. */
  public static List<String> java(String classPath, String mainClass, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add(heap());
    command.addAll(List.of("-cp", classPath, mainClass));
    command.addAll(List.of(arguments));
    return command;
  }

  private static String heap() {
    return "-Xmx" + Runtime.getRuntime().maxMemory() / 1024 / 1024 + "m";
  }

  /** Returns the command that runs {@code ./specqp} with this JVM's heap size. */
  static List<String> specqp(String... arguments) {
    return specqp(Path.of(System.getProperty("specqp.root", ".")), arguments);
  }

  /** Does the same for another checkout. */
  public static List<String> specqp(Path home, String... arguments) {
    String launcher = home.resolve("specqp").toString();
    List<String> command = new ArrayList<>(List.of("env", "JAVA_OPTS=" + heap(), launcher));
    command.addAll(List.of(arguments));
    return command;
  }

  /** Returns the lines of the program's output; its errors go to ours. */
  public static List<String> run(List<String> command) {
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      int status = process.onExit().join().exitValue();
      if (status != 0) {
        throw new IOException(command.get(0) + " ended with status " + status + ": " + output);
      }
      return output.lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
