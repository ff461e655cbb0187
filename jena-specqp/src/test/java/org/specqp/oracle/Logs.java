package org.specqp.oracle;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.simple.SimpleLogger;
import org.slf4j.spi.LocationAwareLogger;

/** Reads what one of the library's loggers says, which in tests is otherwise silent. */
public final class Logs {
  private Logs() {}

  /** Returns the lines that a class logs, from INFO up, while a task runs. */
  public static List<String> of(String className, Runnable task) {
    Logger logger = LoggerFactory.getLogger(className);
    PrintStream standard = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    int level = swapLevel(logger, LocationAwareLogger.INFO_INT);
    try {
      task.run();
    } finally {
      swapLevel(logger, level);
      System.setErr(standard);
    }
    return log.toString(StandardCharsets.UTF_8)
        .lines()
        .filter(line -> line.contains(className))
        .toList();
  }

  private static int swapLevel(Logger logger, int level) {
    try {
      Field field = SimpleLogger.class.getDeclaredField("currentLogLevel");
      field.setAccessible(true);
      int old = field.getInt(logger);
      field.setInt(logger, level);
      return old;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("SimpleLogger has changed", e);
    }
  }
}
