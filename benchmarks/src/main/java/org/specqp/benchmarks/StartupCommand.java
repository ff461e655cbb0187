package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.specqp.BadInputException;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Expected;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "startup",
    description = "Times a one-off ./specqp query against tdb2.tdbquery, on the first query.")
final class StartupCommand extends WorkloadCommand {
  @Option(names = "--runs", defaultValue = "5", description = "Timed runs of each program.")
  int runs;

  private final Table table =
      new Table(
          "Workload",
          "tdb2.tdbquery, s",
          "specqp query, s",
          "Ratio",
          "specqp query --rules, s",
          "Ratio");

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    if (runs < 1) {
      throw new BadInputException("--runs must be 1 or more");
    }
    Question question = questions.get(0);
    String location = workspace.database().toString();
    Path plain = workspace.folder().resolve("unranked.rq");
    Files.writeString(plain, question.unranked(question.limit()));
    List<String> stock =
        Processes.java(
            jenaClassPath(),
            "tdb2.tdbquery",
            "--loc",
            location,
            "--results=tsv",
            "--query=" + plain);
    String launcher = Path.of(System.getProperty("specqp.root", "."), "specqp").toString();
    String file = workspace.workload().file(question, "rq").toString();
    List<String> ranked = List.of(launcher, "query", "--loc", location, "--results=tsv", file);
    List<String> relaxed = new ArrayList<>(ranked);
    relaxed.add("--rules=" + workspace.workload().rules());

    // The untimed first runs let the launcher build, and fill the file cache.
    Processes.run(stock);
    Processes.run(ranked);
    Path result = Files.write(workspace.folder().resolve("startup.tsv"), Processes.run(relaxed));
    workspace
        .expected(question, question.limit())
        .mistake(Expected.read(result, question, question.limit()).answers(), question.limit(), 0)
        .ifPresent(mistake -> wrong("specqp query on " + question.name() + ": " + mistake));

    List<Stopwatch> watches =
        Stream.of(stock, ranked, relaxed)
            .map(command -> new Stopwatch(() -> Processes.run(command)))
            .toList();
    Stopwatch.interleave(watches, runs);
    double[] seconds = watches.stream().mapToDouble(watch -> watch.median() / 1e3).toArray();
    table.add(
        workspace.workload().name(),
        rounded(seconds[0]),
        rounded(seconds[1]),
        fixed(seconds[1] / seconds[0], 2),
        rounded(seconds[2]),
        fixed(seconds[2] / seconds[0], 2));
  }

  /** Leaves out what Jena's distribution lacks; our own jar would be initialised with Jena. */
  static String jenaClassPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> entry.endsWith(".jar"))
        .filter(
            jar ->
                !new File(jar).getName().matches("(jena-specqp|jena-text|duckdb|lucene|picocli).*"))
        .collect(Collectors.joining(File.pathSeparator));
  }

  @Override
  void report() {
    output.print(table.markdown());
  }
}
