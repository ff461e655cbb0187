package org.specqp.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.jena.tdb2.DatabaseMgr;
import org.jspecify.annotations.Nullable;
import org.specqp.SpecQP;
import org.specqp.host.Maintenance;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code specqp serve}. Fuseki is left to {@link Server}, so that listing commands loads none. */
@Command(
    name = "serve",
    description = "Serve ranked queries over HTTP, with a page to explore them.",
    sortOptions = false)
final class ServeCommand implements Callable<Integer> {

  private final Terminal terminal;

  @Spec CommandSpec command;
  @Mixin SourceFlags source;

  @Option(names = "--config", paramLabel = "FILE", description = "A Fuseki or assembler file.")
  @Nullable Path config;

  @Mixin ServerFlags serving;
  @Mixin KafkaFlags kafka;

  @Mixin SettingFlags.Rules rules;
  @Mixin SettingFlags.Queries queries;
  @Mixin SettingFlags.Scores scores;

  ServeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    checkFlags();
    Server server = new Server(terminal, serving);
    if (config != null) {
      server.serve(config);
      return 0;
    }
    if (kafka.isGiven()) {
      kafka.serve(server, source, rules, queries, scores);
      return 0;
    }
    // TDB2 in memory, so that files get an index too.
    try (SourceFlags.Source opened =
        source.open(terminal, DatabaseMgr::createDatasetGraph, rules, queries, scores)) {
      if (serving.update && opened.database() == null) {
        terminal.warn("updates to --data stay in memory; to keep them, load a database for --loc");
      }
      if (opened.database() == null) {
        // Left to itself, the library would report a first index as a repair.
        Maintenance.rebuildIndex(opened.data(), opened.settings(), line -> {});
      }
      server.serve(SpecQP.wrap(opened.data(), opened.settings()));
    }
    return 0;
  }

  private void checkFlags() {
    serving.check();
    if (config == null) {
      if (!source.isGiven() && !kafka.isGiven()) {
        throw new UsageException("give one of --loc DIR, --data FILE... and --config FILE");
      }
      return;
    }
    for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
      String name = option.longestName();
      if (!name.equals("--config")
          && CommandSpec.forAnnotatedObject(new ServerFlags()).findOption(name) == null) {
        throw new UsageException(
            name + " does not go with --config; say it in " + config + " instead");
      }
    }
  }
}
