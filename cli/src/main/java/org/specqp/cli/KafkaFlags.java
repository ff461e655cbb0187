package org.specqp.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.apache.jena.tdb2.DatabaseMgr;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.fuseki.Replica;
import org.specqp.host.Maintenance;
import picocli.CommandLine.Option;

/** The flags that make {@code specqp serve} a replica. Kafka's own jar is found at run time. */
final class KafkaFlags {
  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description = "Follow a Kafka topic on these brokers, separated by commas.")
  @Nullable String brokers;

  @Option(names = "--topic", paramLabel = "NAME", description = "The topic; it is made if missing.")
  @Nullable String topic;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Properties for Kafka's clients, as for TLS and SASL.")
  @Nullable Path clientConfig;

  @Option(
      names = "--dead-letters",
      paramLabel = "TOPIC",
      description = "Pass a bad record on to this topic, instead of stopping at it.")
  @Nullable String deadLetters;

  @Option(
      names = "--max-staleness",
      paramLabel = "SECONDS",
      description = "Be not ready when further behind the log than this, or cut off for as long.")
  @Nullable String maxStaleness;

  static Replica.Provider provider() {
    return ServiceLoader.load(Replica.Provider.class)
        .findFirst()
        .orElseThrow(() -> new UsageException("--kafka needs specqp-kafka.jar in lib/server"));
  }

  boolean isGiven() {
    return brokers != null
        || topic != null
        || clientConfig != null
        || deadLetters != null
        || maxStaleness != null;
  }

  /** Serves a database, which is made if it is missing, as a replica. */
  void serve(Server server, SourceFlags source, Flags... flags) throws IOException {
    Path folder = source.location;
    if (brokers == null || topic == null || folder == null) {
      throw new UsageException(
          "a replica needs all of --loc DIR, --kafka HOST:PORT and --topic NAME");
    }
    if (!source.files.isEmpty() || source.base.text != null || source.format.isGiven()) {
      throw new UsageException(
          "a replica reads no files; load them into its --loc before it first starts");
    }
    Replica.Provider kafka = provider();
    Replica.Source log =
        new Replica.Source(
            brokers,
            topic,
            clientConfig,
            deadLetters,
            Replica.Source.staleness("--max-staleness", maxStaleness));
    boolean vacant = isVacant(folder);
    try (Database database = vacant ? create(folder) : Database.open(folder)) {
      Settings settings = Flags.settings(Iris.declaredIn(database.data()), flags);
      if (vacant) {
        // Left to itself, the library would report a first index as a repair.
        Maintenance.rebuildIndex(database.data(), settings, (String line) -> {});
      }
      try (Replica replica = kafka.follow(SpecQP.wrap(database.data(), settings), log)) {
        server.serve(replica.dataset());
      }
    }
  }

  private static boolean isVacant(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return Files.notExists(folder);
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.allMatch(entry -> entry.endsWith("lost+found"));
    }
  }

  private static Database create(Path folder) throws IOException {
    String path = Files.createDirectories(folder.toAbsolutePath()).toString();
    return new Database(DatabaseMgr.connectDatasetGraph(path));
  }
}
