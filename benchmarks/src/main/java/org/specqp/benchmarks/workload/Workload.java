package org.specqp.benchmarks.workload;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.specqp.BadInputException;
import org.specqp.Settings;

/** A folder with data, rules, queries and, optionally, their answers and a subject score. */
public record Workload(
    Path folder, Path data, Optional<String> subjectScore, List<Question> questions) {

  /** Reads the folder's settings and queries, but not its data. */
  public static Workload read(Path given) throws IOException {
    Path folder = given.toAbsolutePath().normalize();
    for (String name : List.of("data.ttl.gz", "rules.ttl", "queries")) {
      if (!Files.exists(folder.resolve(name))) {
        throw new BadInputException(
            given + " has no " + name + ": a workload has data.ttl.gz, rules.ttl and queries/*.rq");
      }
    }
    List<Question> questions = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder.resolve("queries"))) {
      for (Path file : files.filter(f -> f.toString().endsWith(".rq")).sorted().toList()) {
        questions.add(Question.read(file));
      }
    }
    return new Workload(
        folder, folder.resolve("data.ttl.gz"), subjectScore(folder), List.copyOf(questions));
  }

  /** Returns the subject score that a folder's settings name. */
  public static Optional<String> subjectScore(Path folder) throws IOException {
    Properties properties = new Properties();
    Path settings = folder.resolve("workload.properties");
    if (Files.exists(settings)) {
      try (Reader reader = Files.newBufferedReader(settings)) {
        properties.load(reader);
      }
    }
    return Optional.ofNullable(properties.getProperty("subjectScore")).map(String::strip);
  }

  public String name() {
    return folder.getFileName().toString();
  }

  public Path rules() {
    return folder.resolve("rules.ttl");
  }

  /** Returns the question's file with this extension, which may not exist. */
  public Path file(Question question, String extension) {
    return folder.resolve("queries").resolve(question.name() + "." + extension);
  }

  /** Returns the settings that Spec-QP runs this workload with. */
  public Settings settings() {
    return Settings.defaults()
        .withRules(rules())
        .withSubjectScore(subjectScore.orElse(Settings.NONE));
  }
}
