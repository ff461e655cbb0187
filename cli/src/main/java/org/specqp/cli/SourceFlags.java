package org.specqp.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.sparql.core.DatasetGraph;
import org.jspecify.annotations.Nullable;
import org.specqp.FileLoader;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.host.Maintenance;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The data of a command: {@code --loc DIR} or {@code --data FILE...}. */
final class SourceFlags {
  /** The plain data, not yet ranked, with the settings that the flags give for it. */
  record Source(
      DatasetGraph data,
      Settings settings,
      Iris iris,
      @Nullable Database database,
      @Nullable TemporaryFolder folder)
      implements AutoCloseable {
    @Override
    public void close() {
      if (database != null) {
        database.close();
      }
      if (folder != null) {
        folder.close();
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
  @Mixin FormatFlags format;

  boolean isGiven() {
    return location != null || !files.isEmpty();
  }

  /** Opens the database, or reads the files into the dataset that {@code memory} makes. */
  Source open(Terminal terminal, Supplier<DatasetGraph> memory, Flags... flags) {
    if ((location == null) == files.isEmpty()) {
      throw new UsageException("give either --loc DIR or --data FILE...");
    }
    if (location == null) {
      FileLoader plain = format.loader(files, base, terminal);
      Iris declared = new Iris(plain::prefixes);
      Settings settings = Flags.settings(declared, flags);
      FileLoader loader = format.withPredicate(plain, declared).withListener(remarks(terminal));
      if (format.auto) {
        return inTemporaryDatabase(loader, settings, terminal);
      }
      DatasetGraph data = memory.get();
      format.run(() -> loader.load(data, settings));
      checkRulesGraph(data, settings, terminal);
      return new Source(data, settings, Iris.declaredIn(data), null, null);
    }
    if (base.text != null) {
      throw new UsageException("--base is for reading files; it does nothing with --loc");
    }
    if (format.auto) {
      throw new UsageException(
          "--auto is for --data; for a database, run once: "
              + Shell.line(List.of("index", "--loc", location.toString(), "--auto")));
    }
    if (format.isGiven()) {
      throw new UsageException(
          "--columns, --key, --format and their like are for reading files, not for --loc");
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
      return new Source(database.data(), settings, iris, database, null);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  private Source inTemporaryDatabase(FileLoader loader, Settings settings, Terminal terminal) {
    TemporaryFolder folder = new TemporaryFolder();
    // Standard output is for the command's own results.
    Terminal aside = new Terminal(terminal.in(), terminal.err(), terminal.err());
    try (LoadDisplay display = new LoadDisplay(aside, format::withCommandLine)) {
      format.run(() -> loader.withListener(display).load(folder.path(), settings));
      display.step(
          "This database is temporary, and so are updates; 'specqp load --auto' makes one to keep.");
      Database database = Database.open(folder.path());
      checkRulesGraph(database.data(), settings, terminal);
      return new Source(
          database.data(), settings, Iris.declaredIn(database.data()), database, folder);
    } catch (RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  private LoadListener remarks(Terminal terminal) {
    return new LoadListener() {
      @Override
      public void note(String line) {
        terminal.progress(line);
      }

      @Override
      public void warning(String message) {
        terminal.warn(format.withCommandLine(message));
      }
    };
  }

  private static void checkRulesGraph(DatasetGraph data, Settings settings, Terminal terminal) {
    Maintenance.checkRulesGraph(data, settings)
        .ifPresent(warning -> terminal.warn("--rules-graph " + warning));
  }
}
