package org.specqp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.FileUtils;
import org.specqp.BadInputException;
import org.specqp.benchmarks.engine.Tdb;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Question;
import org.specqp.benchmarks.workload.Workload;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "disk",
    description = "Times ./specqp compact, backup and a load that adds, against a new load.")
final class DiskCommand extends WorkloadCommand {
  @Option(
      names = "--add",
      split = ",",
      paramLabel = "PERCENT",
      description = "Also loads the end of the data into a database of the rest, as so much more.")
  List<Double> additions = new ArrayList<>();

  private final Table table =
      new Table("Workload", "Command", "Seconds", "Times a new load of the same files", "Size, MB");

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    if (additions.stream().anyMatch(percent -> !(percent > 0))) {
      throw new BadInputException("--add takes percentages above 0");
    }
    Workload workload = workspace.workload();
    Path folder = output.work.resolve(workload.name() + ".disk");
    FileUtils.deleteDirectory(folder.toFile());
    Files.createDirectories(folder);
    // Untimed, this lets the launcher build and prepare its faster start.
    Processes.run(Processes.specqp("load", "--help"));
    try {
      Path database = folder.resolve("db");
      Path backup = folder.resolve("backup");
      double load = load(workload, database, workload.data());
      row(workload, "load", load, load, database);
      row(workload, "compact", time("compact", "--loc=" + database), load, database);
      row(workload, "backup", time("backup", "--loc=" + database, "--to=" + backup), load, backup);
      FileUtils.deleteDirectory(backup.toFile());
      for (double percent : additions) {
        add(workload, percent, folder);
      }
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private void add(Workload workload, double percent, Path folder) throws IOException {
    Path database = folder.resolve("db");
    Path first = folder.resolve("first.ttl");
    Path rest = folder.resolve("rest.ttl");
    split(workload.data(), 100 / (100 + percent), first, rest);
    FileUtils.deleteDirectory(database.toFile());
    double alone = load(workload, database, rest);
    FileUtils.deleteDirectory(database.toFile());
    load(workload, database, first);
    double seconds = load(workload, database, rest);
    row(workload, "load " + rounded(percent) + "% more", seconds, alone, database);
  }

  /** Cuts Turtle after a line that ends a statement, and gives both parts its prefixes. */
  private static void split(Path data, double share, Path first, Path rest) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(data))) {
      Files.copy(in, first, StandardCopyOption.REPLACE_EXISTING);
    }
    long cut = (long) (share * Files.size(first));
    long kept = 0;
    try (BufferedReader lines = Files.newBufferedReader(first);
        Writer out = Files.newBufferedWriter(rest)) {
      boolean past = false;
      for (String line; (line = lines.readLine()) != null; ) {
        if (past || line.startsWith("PREFIX") || line.startsWith("@prefix")) {
          out.write(line + "\n");
        }
        if (!past) {
          kept += line.getBytes(UTF_8).length + 1;
          past = kept >= cut && line.endsWith(" .");
        }
      }
    }
    try (FileChannel file = FileChannel.open(first, StandardOpenOption.WRITE)) {
      file.truncate(kept);
    }
  }

  private static double load(Workload workload, Path database, Path file) {
    String scores = workload.subjectScore().map(iri -> "<" + iri + ">").orElse("none");
    return time("load", "--loc=" + database, "--subject-score=" + scores, file.toString());
  }

  private static double time(String... arguments) {
    long start = System.nanoTime();
    Processes.run(Processes.specqp(arguments));
    return (System.nanoTime() - start) / 1e9;
  }

  private void row(Workload workload, String command, double seconds, double load, Path database)
      throws IOException {
    table.add(
        workload.name(),
        command,
        rounded(seconds),
        fixed(seconds / load, 2),
        rounded(Tdb.allocatedBytes(database) / 1e6));
  }

  @Override
  void report() {
    output.print(table.markdown());
  }
}
