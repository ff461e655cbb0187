package org.specqp.dataset.assembler;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.settings.Setting;
import org.specqp.tools.file.RdfFiles;

/**
 * The rules and query settings that a database's folder may hold. They lie beside TDB2's
 * generations, so a compaction leaves them alone.
 */
public record SavedSetup(Path folder) {
  public Path rules() {
    return folder.resolve("specqp-rules.ttl");
  }

  public Path settings() {
    return folder.resolve("specqp-settings.ttl");
  }

  /** Returns the given settings over those that a dataset has saved, with the rules of both. */
  public static Settings under(Settings given, DatasetGraph data) {
    return given.ignoreSaved()
        ? given
        : folderOf(data).map(folder -> new SavedSetup(folder).under(given)).orElse(given);
  }

  private static Optional<Path> folderOf(DatasetGraph data) {
    if (data instanceof DatasetGraphSwitchable database) {
      return Optional.ofNullable(database.getContainerPath());
    }
    return data instanceof DatasetGraphWrapper wrapper
        ? folderOf(wrapper.getWrapped())
        : Optional.empty();
  }

  private Settings under(Settings given) {
    Settings saved = Files.exists(settings()) ? read() : Settings.defaults();
    List<Path> savedRules =
        Stream.concat(Stream.of(rules()).filter(Files::exists), saved.rules().stream())
            .filter(file -> given.rules().stream().noneMatch(other -> isSame(file, other)))
            .toList();
    Settings merged = given.withFallback(saved);
    return savedRules.isEmpty()
        ? merged
        : merged.withRules(
            Stream.concat(savedRules.stream(), given.rules().stream()).toArray(Path[]::new));
  }

  private static boolean isSame(Path file, Path other) {
    return file.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }

  /**
   * Reads the file of settings, which describes one {@code sq:Dataset} as an assembler file does.
   */
  public Settings read() {
    Model model = ModelFactory.createDefaultModel();
    RdfFiles.parse(settings(), (quad, line) -> model.getGraph().add(quad.asTriple()));
    List<Resource> subjects = model.listSubjects().toList();
    try {
      if (subjects.size() > 1) {
        throw new BadInputException("give all settings in one statement, with ; between them");
      }
      if (subjects.isEmpty()) {
        return Settings.defaults();
      }
      subjects
          .get(0)
          .listProperties()
          .forEach(statement -> check(statement.getPredicate().getURI()));
      return new AssemblerProperties(subjects.get(0)).settings();
    } catch (BadInputException e) {
      throw new BadInputException(settings() + ": " + e.getMessage(), e);
    }
  }

  private static void check(String property) {
    if (!property.startsWith(SQ.NS) && !property.startsWith("http://www.w3.org/")) {
      throw new BadInputException("<" + property + "> is no setting; those begin with " + SQ.NS);
    }
    for (Setting<?> setting : Setting.ALL) {
      boolean fit =
          setting.equals(Setting.RULES)
              || setting.scope() == Setting.Scope.QUERY
              || setting.scope() == Setting.Scope.LIMIT;
      if (!fit && property.equals(SQ.NS + setting.name())) {
        throw new BadInputException(
            "sq:"
                + setting.name()
                + " cannot be saved here; give it as a flag or in a configuration");
      }
    }
  }
}
