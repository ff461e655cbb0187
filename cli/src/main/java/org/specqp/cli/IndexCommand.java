package org.specqp.cli;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.FileLoader;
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

  @Option(
      names = "--auto",
      description =
          "Also choose scores, index words, mine rules, and save the recommended query settings.")
  boolean auto;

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
      if (auto) {
        FileLoader.of().withAuto(true).withListener(display).load(location, settings);
      } else {
        display.step("Indexing");
        Maintenance.rebuildIndex(data, settings, display);
      }
    }
  }
}
