package org.specqp.benchmarks.engine;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Properties;
import org.apache.commons.io.file.PathUtils;

/** Builds things in a folder once, and remembers from what and at what cost. */
public final class Steps {
  /** One thing to build. */
  public interface Step {
    /** Does the work, and notes in the record whatever it measures. */
    void build(Properties record) throws IOException, SQLException;
  }

  private final Path folder;

  public Steps(Path folder) {
    this.folder = folder;
  }

  /**
   * Runs the step in an empty folder of this name, unless it has finished before with the same
   * inputs. Returns its record, which has the {@code seconds} that it took.
   */
  public Properties once(String name, String inputs, Step step) throws IOException {
    Path file = folder.resolve(name + ".done");
    Properties record = new Properties();
    if (Files.exists(file) && Files.exists(folder.resolve(name))) {
      try (Reader reader = Files.newBufferedReader(file)) {
        record.load(reader);
      }
      if (inputs.equals(record.getProperty("inputs"))) {
        return record;
      }
    }
    forget(name);
    Files.createDirectories(folder.resolve(name));
    System.err.println("Preparing " + folder.resolve(name));
    record.clear();
    long start = System.nanoTime();
    try {
      step.build(record);
    } catch (SQLException e) {
      throw new IOException(e);
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    System.err.printf(Locale.ROOT, "  took %.1f s%n", seconds);
    record.setProperty("seconds", String.valueOf(seconds));
    record.setProperty("inputs", inputs);
    try (Writer writer = Files.newBufferedWriter(file)) {
      record.store(writer, null);
    }
    return record;
  }

  void forget(String name) throws IOException {
    Files.deleteIfExists(folder.resolve(name + ".done"));
    if (Files.exists(folder.resolve(name))) {
      PathUtils.deleteDirectory(folder.resolve(name));
    }
  }
}
