package org.specqp.store.tdb.format;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.specqp.BadInputException;
import org.specqp.Settings;
import org.specqp.store.ScoreSettings;

/** The file that names an index's format and the score settings that it was built with. */
final class SettingsFile {
  static final int FORMAT = 3;

  /** What a file says. Every format so far has had the same settings. */
  record Contents(int format, ScoreSettings settings) {}

  private SettingsFile() {}

  /**
   * Returns the contents, or nothing if the file is missing or damaged.
   *
   * @throws BadInputException if a newer release wrote it
   */
  static Optional<Contents> read(Path file) {
    Properties properties = new Properties();
    String text;
    try {
      text = Files.readString(file);
      properties.load(new StringReader(text));
    } catch (IOException | IllegalArgumentException unreadable) {
      return Optional.empty();
    }
    String format = properties.getProperty("format", "").strip();
    if (format.matches("[0-9]{1,9}") && Integer.parseInt(format) > FORMAT) {
      throw new BadInputException(
          "%s: the score index has format %s, but this release of Spec-QP reads formats up to %s. Upgrade Spec-QP."
              .formatted(file, format, FORMAT));
    }
    try {
      Settings settings =
          Settings.defaults()
              .withScoreProperties(properties.getProperty("scoreProperty", "").split(" "))
              .withSubjectScore(properties.getProperty("subjectScore", ""))
              .withDefaultScore(Double.parseDouble(properties.getProperty("defaultScore", "")));
      boolean whole = text.endsWith("\n") && format.matches("[1-9]");
      return whole
          ? Optional.of(
              new Contents(Integer.parseInt(format), ScoreSettings.DEFAULTS.overriddenBy(settings)))
          : Optional.empty();
    } catch (BadInputException | NumberFormatException damaged) {
      return Optional.empty();
    }
  }

  /** Replaces the file atomically. */
  static void write(Path file, ScoreSettings settings) throws IOException {
    Node subjectScore = settings.subjectScore();
    String text =
        """
        # Written by Spec-QP. To change a setting, index the database again.
        format=%s
        scoreProperty=%s
        subjectScore=%s
        defaultScore=%s
        """
            .formatted(
                FORMAT,
                settings.properties().stream().map(Node::getURI).collect(Collectors.joining(" ")),
                subjectScore == null ? Settings.NONE : subjectScore.getURI(),
                settings.defaultScore());
    Path temporary = file.resolveSibling(file.getFileName() + ".tmp");
    Files.write(
        temporary,
        text.getBytes(StandardCharsets.UTF_8),
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.SYNC);
    Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
