package org.specqp.tools.file;

import java.io.IOException;
import java.io.Writer;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.SpecQPException;

/** Decides what becomes of the lines of one file that cannot be read: an error, or a count. */
public final class BadLines {
  private static final int SHOWN = 5;

  private final boolean skips;
  private final Consumer<String> warnings;
  private final Writer copy;
  private @Nullable BadInputException first;
  private long count;

  public BadLines(boolean skips, Consumer<String> warnings, Writer copy) {
    this.skips = skips;
    this.warnings = warnings;
    this.copy = copy;
  }

  /** For a pass that only looks at a file, and leaves the reporting to a later one. */
  public static BadLines unreported(boolean skips) {
    return new BadLines(skips, warning -> {}, Writer.nullWriter());
  }

  public static BadInputException withAdvice(BadInputException problem) {
    return new BadInputException(
        problem.getMessage() + "\nTo load the other lines, give --skip-bad-lines.", problem);
  }

  public boolean skips() {
    return skips;
  }

  /** Throws the problem, unless bad lines are skipped. */
  public void reject(BadInputException problem, String text) {
    if (!skips) {
      throw withAdvice(problem);
    }
    first = first == null ? problem : first;
    String reason = StringUtils.normalizeSpace(problem.getMessage());
    if (++count <= SHOWN) {
      warnings.accept("skipped " + reason);
    }
    try {
      // In a table, a quote in the comment could take in the line below it.
      copy.write("# " + reason.replace('"', '\'') + "\n");
      copy.write(StringUtils.chomp(text).replace(StrictReader.INVALID, '\ufffd') + "\n");
    } catch (IOException e) {
      throw new SpecQPException("The file of --bad-lines cannot be written: " + e.getMessage(), e);
    }
  }

  /** Reports the count. A file of nothing but bad lines is being read in the wrong way. */
  public void finish(String file, long statements) {
    if (first != null && statements == 0) {
      throw new BadInputException(
          first.getMessage() + "\nNo line of " + file + " could be read.", first);
    }
    if (count > 0) {
      warnings.accept(
          String.format(
              Locale.ROOT, "%s: %,d bad %s skipped", file, count, count == 1 ? "line" : "lines"));
    }
  }
}
