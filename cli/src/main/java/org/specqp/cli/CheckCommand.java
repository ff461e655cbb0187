package org.specqp.cli;

import java.nio.file.Path;
import java.util.List;
import org.specqp.BadInputException;
import org.specqp.host.Maintenance;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Lists the differences between an index and its data, and repairs nothing. */
@Command(description = "Compare a database's index with its data.")
final class CheckCommand implements Runnable {
  @Option(names = "--loc", required = true, paramLabel = "DIR", description = "A TDB2 database.")
  Path location;

  private final Terminal terminal;

  CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    try (Database database = Database.open(location)) {
      List<String> differences = Maintenance.checkIndex(database.data());
      differences.forEach(terminal::result);
      if (!differences.isEmpty()) {
        terminal.out().flush();
        throw new BadInputException(
            location + ": the index does not match the data; 'specqp index' rebuilds it");
      }
      terminal.out().println("The index matches the data.");
    }
  }
}
