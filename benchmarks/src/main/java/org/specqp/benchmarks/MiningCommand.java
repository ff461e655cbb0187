package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.query.DatasetFactory;
import org.specqp.RuleMiner;
import org.specqp.benchmarks.engine.Tdb;
import org.specqp.benchmarks.engine.Workspace;
import org.specqp.benchmarks.report.Table;
import org.specqp.benchmarks.workload.Question;
import picocli.CommandLine.Command;

@Command(name = "mining", description = "Times each way to mine rules against stock TDB2's load.")
final class MiningCommand extends WorkloadCommand {
  private final Table table =
      new Table("Workload", "Method", "Rules", "Mining, s", "TDB2 load, s", "Mining / load");

  @Override
  void measure(Workspace workspace, List<Question> questions) throws IOException {
    mine(workspace, "combined", RuleMiner.combined());
    mine(workspace, "cooccurrence", RuleMiner.cooccurrence());
    mine(workspace, "overlap", RuleMiner.overlap());
    mine(workspace, "hierarchy", RuleMiner.hierarchy());
  }

  /** Opens the database anew, so that no method inherits another's caches. */
  private void mine(Workspace workspace, String method, RuleMiner miner) throws IOException {
    double load = workspace.load().seconds();
    Path database = workspace.database();
    Path file = workspace.folder().resolve("mined-" + method + ".ttl");
    long start = System.nanoTime();
    try {
      long rules = miner.mine(DatasetFactory.wrap(Tdb.connect(database)), file);
      double seconds = (System.nanoTime() - start) / 1e9;
      table.add(
          workspace.workload().name(),
          method,
          fixed((double) rules, 0),
          rounded(seconds),
          rounded(load),
          fixed(seconds / load, 2));
    } finally {
      Tdb.release(database);
    }
  }

  @Override
  void report() {
    output.print(table.markdown());
  }
}
