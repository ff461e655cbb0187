package org.specqp.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import picocli.CommandLine.Option;

/** Where the rules are. */
final class RuleFlags implements Flags {
  @Option(names = "--rules", paramLabel = "FILE", description = "A file of rules; repeatable.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--rules-graph",
      paramLabel = "IRI",
      description = "A named graph of the data that holds rules.")
  @Nullable String graph;

  @Override
  public Settings applyTo(Settings given, Iris iris) {
    Settings settings = given.withRules(files.toArray(Path[]::new));
    return graph == null ? settings : settings.withRulesGraph(iris.expand("--rules-graph", graph));
  }
}
