package org.specqp.cli;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Copies a database into one that opens as it is. */
@Command(description = "Copy a database, with its index, settings and saved rules.")
final class BackupCommand implements Runnable {
  @Option(names = "--loc", required = true, paramLabel = "DIR", description = "A TDB2 database.")
  Path location;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "FOLDER",
      description = "A new or empty folder, which --loc can then name.")
  Path target;

  private final Terminal terminal;

  BackupCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    try (Database database = Database.open(location, "--backup-dir takes POST /$/backup");
        LoadDisplay display = new LoadDisplay(terminal, UnaryOperator.identity())) {
      database.disk().backUp(target, display);
      display.summary("Backed up to " + target);
    }
  }
}
