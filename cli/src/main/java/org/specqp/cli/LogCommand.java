package org.specqp.cli;

import java.nio.file.Path;
import org.apache.jena.sparql.core.DatasetGraph;
import org.jspecify.annotations.Nullable;
import org.specqp.fuseki.Replica;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that change a Kafka log, given a database that no server has open. */
abstract class LogCommand implements Runnable {
  @Option(names = "--loc", required = true, paramLabel = "DIR", description = "The database.")
  Path location;

  @Option(
      names = "--kafka",
      required = true,
      paramLabel = "HOST:PORT",
      description = "The brokers, separated by commas.")
  String brokers;

  @Option(names = "--topic", required = true, paramLabel = "NAME", description = "The topic.")
  String topic;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Properties for Kafka's clients, as for TLS and SASL.")
  @Nullable Path clientConfig;

  private final Terminal terminal;

  private LogCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Returns what to tell the user. */
  abstract String change(DatasetGraph data);

  Replica.Source log() {
    return new Replica.Source(brokers, topic, clientConfig, null);
  }

  @Override
  public void run() {
    try (Database database = Database.open(location)) {
      terminal.progress(change(database.data()));
    }
  }

  @Command(description = "Start a new Kafka log from a stopped server's folder, or a backup.")
  static final class NewLog extends LogCommand {
    NewLog(Terminal terminal) {
      super(terminal);
    }

    @Override
    String change(DatasetGraph data) {
      long offset = KafkaFlags.provider().startLog(data, log());
      return "%s now follows %s from offset %d. Serve it, and copies of it, with that --topic."
          .formatted(location, topic, offset);
    }
  }

  @Command(description = "Delete the records of a Kafka log that a backup has.")
  static final class TrimLog extends LogCommand {
    TrimLog(Terminal terminal) {
      super(terminal);
    }

    @Override
    String change(DatasetGraph data) {
      long first = KafkaFlags.provider().trimLog(data, log());
      return "%s now begins at offset %d. Keep %s: new servers start from it, or a later backup."
          .formatted(topic, first, location);
    }
  }
}
