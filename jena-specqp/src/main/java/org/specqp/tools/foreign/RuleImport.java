package org.specqp.tools.foreign;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.tools.table.CurieMap;
import org.specqp.tools.table.ForeignText;

/** Turns one file of another tool into rules in Turtle. */
public record RuleImport(@Nullable String base, double minWeight) {
  /** Returns the number of rules written. The summary says what was left out, by reason. */
  public long run(Path file, Writer out, Consumer<String> summary) {
    try {
      if (Files.isRegularFile(file) || Files.isDirectory(file) || !Files.exists(file)) {
        return run(file, file.toString(), out, summary);
      }
      // Telling the format reads the beginning, which a pipe gives only once.
      Path copy = Files.createTempFile("specqp-import", ".tmp");
      try (InputStream in = new FileInputStream(file.toFile())) {
        Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
        return run(copy, file.toString(), out, summary);
      } finally {
        Files.delete(copy);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long run(Path file, String name, Writer out, Consumer<String> summary)
      throws IOException {
    RuleFormat format = RuleFormat.of(file);
    if (format == null) {
      throw new BadInputException(
          name
              + " is in none of the three formats: SSSOM has the columns subject_id, predicate_id and object_id; AMIE has"
              + " the columns Rule and PCA Confidence; a row of AnyBURL has two counts, a confidence and a rule, with tabs between");
    }
    Map<String, String> prefixes =
        new HashMap<>(
            format == RuleFormat.SSSOM
                ? CurieMap.read(file, warning -> summary.accept("warning: " + warning))
                : Map.of());
    if (base != null) {
      prefixes.put("", ForeignText.Vocabulary.namespace(base));
    }
    RuleWriter rules = new RuleWriter(out, minWeight);
    rules.start(format, prefixes);
    try (ForeignText text = ForeignText.open(file, name)) {
      switch (format) {
        case SSSOM -> new Mappings(prefixes, CurieMap.fields(file), base, rules).read(text);
        case AMIE -> new AmieRules(new ForeignText.Vocabulary(base, Map.of()), rules).read(text);
        case ANYBURL ->
            new AnyBurlRules(new ForeignText.Vocabulary(base, Map.of()), rules).read(text);
      }
    }
    return rules.finish(summary);
  }
}
