package org.specqp.cli;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.Settings;
import org.specqp.host.Maintenance;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Builds the score index of a database anew. */
@Command(description = "Index a TDB2 database, or change its score settings.")
final class IndexCommand implements Runnable {
  @Option(names = "--loc", required = true, paramLabel = "DIR", description = "A TDB2 database.")
  Path location;

  @Mixin SettingFlags.Scores scores;

  private final Terminal terminal;

  IndexCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    try (Database database = Database.open(location);
        LoadDisplay display = new LoadDisplay(terminal, UnaryOperator.identity())) {
      DatasetGraph data = database.data();
      Settings settings = Flags.settings(Iris.declaredIn(data), scores);
      display.step("Indexing");
      Maintenance.rebuildIndex(data, settings, display);
    }
  }
}
