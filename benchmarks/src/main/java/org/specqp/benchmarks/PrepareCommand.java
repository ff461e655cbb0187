package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.util.List;
import org.specqp.benchmarks.engine.Contender;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "prepare",
    description = "Builds each system's database, and reports what Spec-QP's load took.")
final class PrepareCommand extends WorkloadCommand {
  @Option(
      names = "--systems",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "specqp,jena,duckdb,lucene",
      description = "Prepares only these.")
  List<Contender> systems;

  @Option(names = "--reindex", description = "Builds and measures Spec-QP's index anew.")
  boolean reindex;

  private final Table table =
      new Table(
          "Workload",
          "Triples",
          "Data, s",
          "Index, s",
          "Peak disk, MB",
          "TDB2, MB",
          "Index, MB",
          "Index / TDB2");

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    if (systems.contains(Contender.SPECQP)) {
      Workspace.Cost load = workspace.load();
      Workspace.Cost index = workspace.index(reindex);
      table.add(
          workspace.workload().name(),
          fixed((double) load.triples(), 0),
          rounded(load.seconds()),
          rounded(index.seconds()),
          rounded(workspace.peakBytes() / 1e6),
          rounded(load.bytes() / 1e6),
          rounded(index.bytes() / 1e6),
          fixed((double) index.bytes() / load.bytes(), 2));
    }
    for (Contender system : systems) {
      workspace.open(system).close();
    }
  }

  @Override
  void report() {
    if (systems.contains(Contender.SPECQP)) {
      output.print(table.markdown());
    }
  }
}
