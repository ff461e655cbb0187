package org.specqp.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.specqp.FileLoader;
import org.specqp.Settings;
import org.specqp.host.Maintenance;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Adds files to a database, all of them or none, and indexes it. */
@Command(description = "Load RDF files or tables into a database, and index it.")
final class LoadCommand implements Callable<Integer> {
  @Option(
      names = "--loc",
      required = true,
      paramLabel = "DIR",
      description = "A TDB2 database; it is made if there is none.")
  Path location;

  @Option(
      names = "--graph",
      paramLabel = "IRI",
      description = "The named graph for what would go to the default graph.")
  @Nullable String graph;

  @Option(
      names = "--lenient",
      description = "Only warn of invalid scores and unknown sq: terms, as in restoring a backup.")
  boolean lenient;

  @Mixin BaseFlag base;
  @Mixin FormatFlags format;
  @Mixin SettingFlags.Scores scores;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "RDF in any syntax, CSV, TSV or .xlsx; also compressed. - is standard input.")
  List<Path> files;

  private final Terminal terminal;

  LoadCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    FileLoader plain = format.loader(files, base, terminal).withLenient(lenient);
    try (Database database = Maintenance.isDatabase(location) ? Database.open(location) : null;
        LoadDisplay display = new LoadDisplay(terminal, format::withCommandLine)) {
      Iris iris = new Iris(() -> prefixes(plain, database));
      Settings settings = Flags.settings(iris, scores);
      FileLoader loader =
          format.withPredicate(
              graph == null ? plain : plain.withGraph(iris.expand("--graph", graph)), iris);
      format.run(() -> loader.withListener(display).load(location, settings));
      if (database == null) {
        terminal.out().flush();
        String folder = location.toString();
        display.step(
            format.auto
                ? "Next, to explore it: " + Shell.line(List.of("serve", "--loc", folder))
                : "Next, for near misses: "
                    + Shell.line(List.of("index", "--loc", folder, "--auto")));
      }
    }
    return 0;
  }

  private static Map<String, String> prefixes(FileLoader loader, @Nullable Database database) {
    Map<String, String> prefixes = new HashMap<>();
    if (database != null) {
      prefixes.putAll(Iris.declaredIn(database.data()).declared().get());
    }
    prefixes.putAll(loader.prefixes());
    return prefixes;
  }
}
