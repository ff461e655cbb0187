package org.specqp.benchmarks.releases;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.benchmarks.engine.Steps;
import org.specqp.benchmarks.engine.Tdb;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.workload.Workload;

/** One build's database of a folder's data, loaded once by its own command and kept. */
public record Database(Build build, Path folder, double loadSeconds, long indexBytes) {
  private static final int LINES_SEARCHED = 1000;

  public static Database of(Build build, Path source, Path work) throws IOException {
    Path home = work.toAbsolutePath().resolve(source.getFileName() + ".builds");
    Path folder = home.resolve(build.name());
    Path data = data(source);
    List<String> load =
        new ArrayList<>(List.of("load", "--loc", folder.toString(), data.toString()));
    subjectScore(source).ifPresent(iri -> load.addAll(List.of("--subject-score", iri)));
    Properties record =
        new Steps(home)
            .once(
                build.name(),
                load + " " + Files.size(data),
                made -> build.run(load.toArray(String[]::new)));
    return new Database(
        build, folder, Double.parseDouble(record.getProperty("seconds")), indexBytes(folder));
  }

  public static Path data(Path source) {
    Path data = source.toAbsolutePath().resolve("data.ttl.gz");
    if (!Files.exists(data)) {
      throw new BadInputException(source + " has no data.ttl.gz");
    }
    return data;
  }

  /** Data that has no scores is scored by in-links, as {@code load} advises. */
  private static Optional<String> subjectScore(Path source) throws IOException {
    Optional<String> given = Workload.subjectScore(source);
    try (BufferedReader text =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(data(source))), StandardCharsets.UTF_8))) {
      return given.isPresent()
              || text.lines().limit(LINES_SEARCHED).anyMatch(line -> line.contains("urn:specqp:"))
          ? given
          : Optional.of(SQ.INLINKS);
    }
  }

  /** Returns what the score index of a database takes on the disk. */
  public static long indexBytes(Path database) throws IOException {
    long bytes = 0;
    try (Stream<Path> entries = Files.walk(database, 2)) {
      for (Path entry :
          entries.filter(Workspace::belongsToIndex).filter(Files::isDirectory).toList()) {
        bytes += Tdb.allocatedBytes(entry);
      }
    }
    return bytes;
  }

  /** Returns the rules of its default mining. */
  public Path minedRules() throws IOException {
    Path rules = folder.resolveSibling("mined").resolve("rules.ttl");
    new Steps(Objects.requireNonNull(folder.getParent()))
        .once(
            "mined",
            build.name() + loadSeconds,
            made -> Files.write(rules, build.run("mine", "--loc", folder.toString())));
    return rules;
  }

  public Build.Session open(Path rules) throws IOException {
    return build.open(folder, rules);
  }
}
