package org.specqp.cli;

import java.nio.file.Path;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.specqp.host.DatabaseDisk;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Gives back the space that a database's writes have left behind. */
@Command(description = "Free the space that writes have left behind in a database.")
final class CompactCommand implements Runnable {
  @Option(names = "--loc", required = true, paramLabel = "DIR", description = "A TDB2 database.")
  Path location;

  private final Terminal terminal;

  CompactCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    try (Database database = Database.open(location, "--allow-compact takes POST /$/compact");
        LoadDisplay display = new LoadDisplay(terminal, UnaryOperator.identity())) {
      DatabaseDisk.Compacted result = database.disk().compact(display);
      display.summary(
          String.format(
              Locale.ROOT,
              "Compacted from %,.1f MB to %,.1f MB.",
              result.before() / 1e6,
              result.after() / 1e6));
    }
  }
}
