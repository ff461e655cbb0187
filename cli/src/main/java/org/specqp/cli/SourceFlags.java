package org.specqp.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.sparql.core.DatasetGraph;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import org.specqp.host.DataFiles;
import org.specqp.host.Maintenance;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The data of a command: {@code --loc DIR} or {@code --data FILE...}. */
final class SourceFlags {
  /** The plain data, not yet ranked, with the settings that the flags give for it. */
  record Source(DatasetGraph data, Settings settings, Iris iris, @Nullable Database database)
      implements AutoCloseable {
    @Override
    public void close() {
      if (database != null) {
        database.close();
      }
    }
  }

  @Option(names = "--loc", paramLabel = "DIR", description = "A TDB2 database.")
  @Nullable Path location;

  @Option(
      names = "--data",
      arity = "1..*",
      paramLabel = "FILE",
      description = "RDF files or tables, read into memory.")
  List<Path> files = new ArrayList<>();

  @Mixin BaseFlag base;

  boolean isGiven() {
    return location != null || !files.isEmpty();
  }

  /** Opens the database, or reads the files into the dataset that {@code memory} makes. */
  Source open(Terminal terminal, Supplier<DatasetGraph> memory, Flags... flags) {
    if ((location == null) == files.isEmpty()) {
      throw new UsageException("give either --loc DIR or --data FILE...");
    }
    if (location == null) {
      DataFiles loader = new DataFiles(files, base.iri(), null, false);
      Settings settings = Flags.settings(new Iris(loader::prefixes), flags);
      DatasetGraph data = memory.get();
      loader.loadInto(data, settings, line -> {}, terminal::warn);
      checkRulesGraph(data, settings, terminal);
      return new Source(data, settings, Iris.declaredIn(data), null);
    }
    if (base.text != null) {
      throw new UsageException("--base is for reading files; it does nothing with --loc");
    }
    Database database = Database.open(location);
    try {
      Iris iris = Iris.declaredIn(database.data());
      Settings settings = Flags.settings(iris, flags);
      if (database.isEmpty()) {
        terminal.warn(
            location + ": the database is empty; if a load was interrupted, run it again");
      }
      checkRulesGraph(database.data(), settings, terminal);
      return new Source(database.data(), settings, iris, database);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  private static void checkRulesGraph(DatasetGraph data, Settings settings, Terminal terminal) {
    Maintenance.checkRulesGraph(data, settings)
        .ifPresent(warning -> terminal.warn("--rules-graph " + warning));
  }
}
