package org.specqp.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import org.specqp.host.DataFiles;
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
  @Mixin SettingFlags.Scores scores;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "RDF in any syntax, CSV or TSV; also compressed.")
  List<Path> files;

  private final Terminal terminal;

  LoadCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    DataFiles loader = new DataFiles(files, base.iri(), null, lenient);
    try (Database database = Database.openOrCreate(location)) {
      boolean adds = !database.isEmpty();
      Settings settings = load(loader, database);
      try {
        IndexCommand.rebuild(database.data(), settings, terminal);
      } catch (RuntimeException | VirtualMachineError e) {
        terminal.warn("the data is loaded but not indexed; finish with 'specqp index'");
        throw e;
      }
      if (adds) {
        terminal
            .out()
            .println(
                "The database had data already. A triple keeps its highest score, so to lower one, load into a new database.");
      }
    }
    return 0;
  }

  private Settings load(DataFiles loader, Database database) throws IOException {
    DatasetGraph data = database.data();
    try {
      Iris iris = new Iris(() -> prefixes(loader, data));
      Settings settings = Flags.settings(iris, scores);
      Node target = graph == null ? null : NodeFactory.createURI(iris.expand("--graph", graph));
      new DataFiles(files, base.iri(), target, lenient)
          .loadInto(data, settings, terminal::progress, terminal::warn);
      return settings;
    } catch (RuntimeException | VirtualMachineError e) {
      database.discardIfNew();
      throw e;
    }
  }

  private static Map<String, String> prefixes(DataFiles loader, DatasetGraph data) {
    Map<String, String> prefixes = new HashMap<>(Iris.declaredIn(data).declared().get());
    prefixes.putAll(loader.prefixes());
    return prefixes;
  }
}
