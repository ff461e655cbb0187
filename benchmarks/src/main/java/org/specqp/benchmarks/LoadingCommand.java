package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.specqp.BadInputException;
import org.specqp.benchmarks.engine.DiskWatch;
import org.specqp.benchmarks.engine.Tdb;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Question;
import org.specqp.benchmarks.workload.Workload;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "loading",
    description = "Times ./specqp load, index included, against tdb2.tdbloader, in turns.")
final class LoadingCommand extends WorkloadCommand {
  @Option(names = "--runs", defaultValue = "3", description = "Timed runs of each program.")
  int runs;

  @Option(names = "--alone", description = "Leaves out tdb2.tdbloader.")
  boolean alone;

  private record Load(double seconds, long bytes, long peakBytes, long statements) {}

  private final Table table =
      new Table(
          "Workload",
          "Statements",
          "tdb2.tdbloader, s",
          "specqp load, s",
          "Ratio",
          "Stock, MB",
          "With index, MB",
          "Peak disk, MB");

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    if (runs < 1) {
      throw new BadInputException("--runs must be 1 or more");
    }
    Workload workload = workspace.workload();
    Path database = output.work.resolve(workload.name() + ".loading");
    String location = "--loc=" + database;
    String data = workload.data().toString();
    String scores =
        "--subject-score=" + workload.subjectScore().map(iri -> "<" + iri + ">").orElse("none");
    // Untimed, this lets the launcher build and prepare its faster start.
    Processes.run(Processes.specqp("load", "--help"));
    List<Load> ours = new ArrayList<>();
    List<Load> stock = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      ours.add(load(Processes.specqp("load", location, scores, data), database));
      if (!alone) {
        stock.add(
            load(
                Processes.java(
                    StartupCommand.jenaClassPath(), "tdb2.tdbloader", "--quiet", location, data),
                database));
      }
    }
    Load our = median(ours);
    Load their = alone ? our : median(stock);
    if (our.statements != their.statements) {
      wrong(workload.name() + " has " + our.statements + " statements, not " + their.statements);
    }
    table.add(
        workload.name(),
        fixed((double) our.statements, 0),
        alone ? "" : rounded(their.seconds),
        rounded(our.seconds),
        alone ? "" : fixed(their.seconds / our.seconds, 2),
        alone ? "" : rounded(their.bytes / 1e6),
        rounded(our.bytes / 1e6),
        rounded(our.peakBytes / 1e6));
  }

  private Load load(List<String> command, Path database) throws IOException {
    FileUtils.deleteDirectory(database.toFile());
    try (DiskWatch disk = new DiskWatch(output.work)) {
      long start = System.nanoTime();
      Processes.run(command);
      double seconds = (System.nanoTime() - start) / 1e9;
      return new Load(seconds, Tdb.allocatedBytes(database), disk.peakBytes(), count(database));
    } finally {
      FileUtils.deleteDirectory(database.toFile());
    }
  }

  /** Counts in a process of its own, since a mapped file keeps its space until its JVM ends. */
  private static long count(Path database) {
    List<String> lines =
        Processes.run(
            Processes.java(
                StartupCommand.jenaClassPath(),
                "tdb2.tdbquery",
                "--loc=" + database,
                "--results=tsv",
                "SELECT (COUNT(*) AS ?n) { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"));
    return Long.parseLong(lines.get(lines.size() - 1));
  }

  private static Load median(List<Load> loads) {
    return loads.stream()
        .sorted(Comparator.comparingDouble(Load::seconds))
        .toList()
        .get(loads.size() / 2);
  }

  @Override
  void report() {
    output.print(table.markdown());
  }
}
