package org.specqp.benchmarks.releases;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.specqp.BadInputException;
import org.specqp.benchmarks.Processes;
import org.specqp.benchmarks.workload.Question;

/** The checkout, or a commit from its history, used through its own launcher and jars. */
public record Build(String name, Path home) {
  private static final Path ROOT = Path.of(System.getProperty("specqp.root", ".")).toAbsolutePath();

  public static Build today() {
    return new Build("today", ROOT).built();
  }

  /** Unpacks a commit into a folder, unless that has been done. */
  public static Build of(String commit, Path work) throws IOException {
    if (!commit.matches("[0-9a-f]{7,40}")) {
      throw new BadInputException(
          "Name a release by its commit, as in .ci/releases, not " + commit);
    }
    Path home = work.toAbsolutePath().resolve("release-" + commit);
    if (!Files.exists(home.resolve("specqp"))) {
      Path archive = Files.createDirectories(home).resolve("source.tar");
      Processes.run(
          List.of("git", "-C", ROOT.toString(), "archive", "-o", archive.toString(), commit));
      Processes.run(List.of("tar", "-xf", archive.toString(), "-C", home.toString()));
    }
    return new Build(commit, home).built();
  }

  /** The launcher builds, and prepares its faster start, on the first command. */
  private Build built() {
    run("query", "--help");
    return this;
  }

  /** Runs one of its commands, and returns the lines that it prints. */
  public List<String> run(String... arguments) {
    return Processes.run(Processes.specqp(home, arguments));
  }

  /** Opens a database of its own making in a new JVM. */
  public Session open(Path database, Path rules) throws IOException {
    String own = Responder.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    String classPath = home.resolve("cli/target/launcher/lib") + "/*" + File.pathSeparator + own;
    List<String> command =
        Processes.java(classPath, Responder.class.getName(), database.toString(), rules.toString());
    command.add(1, "-XX:-DontCompileHugeMethods");
    return new Session(
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start());
  }

  /** What one query took, and its scores. A query that was refused for its memory has one, NaN. */
  public record Reply(double millis, List<Double> scores) {
    public boolean isRefused() {
      return scores.contains(Double.NaN);
    }

    public boolean agreesWith(Reply other) {
      return scores.size() == other.scores.size()
          && IntStream.range(0, scores.size())
              .allMatch(rank -> Math.abs(scores.get(rank) - other.scores.get(rank)) < 1e-9);
    }
  }

  /** A running {@link Responder}. */
  public static final class Session implements Closeable {
    private final Process process;
    private final BufferedReader replies;
    private final BufferedWriter requests;

    private Session(Process process) {
      this.process = process;
      this.replies = process.inputReader(UTF_8);
      this.requests = process.outputWriter(UTF_8);
    }

    /** The query's score must be {@code ?score}. */
    public Reply ask(String query, Question.Closeness closeness) throws IOException {
      return ask(query, closeness, 0);
    }

    /** The releases know no {@code rarity}. */
    public Reply ask(String query, Question.Closeness closeness, double rarity) throws IOException {
      String text = query.replaceAll("(?m)^\\s*#.*", "").replace('\n', ' ');
      requests.write(
          closeness.scoreShare()
              + "\t"
              + closeness.maxDropped()
              + "\t"
              + rarity
              + "\t"
              + text
              + "\n");
      requests.flush();
      String line = replies.readLine();
      if (line == null) {
        throw new IOException("The process ended on " + query);
      }
      List<Double> numbers = Stream.of(line.split(" ")).map(Double::valueOf).toList();
      return new Reply(numbers.get(0) / 1e6, numbers.subList(1, numbers.size()));
    }

    @Override
    public void close() throws IOException {
      requests.close();
      process.onExit().join();
    }
  }
}
