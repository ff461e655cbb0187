package org.specqp.host;

import java.io.Writer;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.specqp.tools.foreign.RuleImport;

/** The mappings and rules of other tools: SSSOM, AMIE and AnyBURL. */
public final class ForeignRules {
  private ForeignRules() {}

  /**
   * Writes a file's rules as Turtle, and returns how many there are.
   *
   * @param base what bare names are read against
   * @param summary gets the counts of what was written, and of what was left out by reason
   */
  public static long convert(
      Path file, @Nullable String base, double minWeight, Writer out, Consumer<String> summary) {
    return new RuleImport(base, minWeight).run(file, out, summary);
  }
}
