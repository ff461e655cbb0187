package org.specqp.kafka;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.kafka.common.KafkaException;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;
import org.specqp.Settings;
import org.specqp.fuseki.Replica;
import org.specqp.host.RankingStatus;

/** Makes a ranked database a replica, for {@code specqp serve --kafka} and for the assembler. */
public final class KafkaReplicas implements Replica.Provider {
  private static final Pattern TOPIC = Pattern.compile("(?!\\.{1,2}$)[a-zA-Z0-9._-]{1,240}");

  @Override
  public Replica follow(DatasetGraph ranked, Replica.Source source) {
    RankingStatus status = RankingStatus.of(ranked);
    if (status == null || !isOnTdb2(ranked) || Replica.of(ranked) != null) {
      throw new BadInputException("a replica needs an sq:Dataset directly on a TDB2 database");
    }
    DatasetGraphWrapper wrapper = (DatasetGraphWrapper) ranked;
    return withKafka(
        source,
        wrapper.getWrapped(),
        "Kafka's client cannot start",
        clients -> follow(wrapper, status.settings(), source, clients));
  }

  private static Replica follow(
      DatasetGraphWrapper ranked, Settings settings, Replica.Source source, Clients clients) {
    LocalCopy copy = new LocalCopy(ranked);
    Position position = copy.committed();
    Fingerprint fingerprint = Fingerprint.of(ranked, settings, source.deadLetters());
    fingerprint
        .mismatch(position.settings())
        .ifPresent(LoggerFactory.getLogger(KafkaReplicas.class)::warn);
    Replication replication =
        new Replication(
            copy,
            new Topic(clients, source.topic(), position.log()),
            new Progress(position),
            clients,
            fingerprint);
    ReplicaDataset replica = new ReplicaDataset(ranked, replication, source);
    replica.start();
    return replica;
  }

  @Override
  public long startLog(DatasetGraph tdb, Replica.Source source) {
    return withKafka(
        source,
        tdb,
        "the database keeps its old place",
        clients -> LogAdmin.start(tdb, clients, source.topic()));
  }

  @Override
  public long trimLog(DatasetGraph backup, Replica.Source source) {
    return withKafka(
        source,
        backup,
        "the log may not have been trimmed",
        clients -> LogAdmin.trim(backup, clients, source.topic()));
  }

  private static <T> T withKafka(
      Replica.Source source, DatasetGraph tdb, String onFailure, Function<Clients, T> task) {
    checkNames(source);
    Path folder = ((DatasetGraphSwitchable) tdb).getContainerPath();
    Clients clients =
        new Clients(
            source,
            folder == null ? UUID.randomUUID().toString() : folder.toAbsolutePath().toString());
    try {
      return task.apply(clients);
    } catch (DivergedException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    } catch (KafkaException e) {
      // Without its cause, which may quote a secret.
      throw new BadInputException(
          "%s; check the brokers' addresses%s: %s"
              .formatted(
                  onFailure,
                  source.clientConfig() == null ? "" : " and " + source.clientConfig(),
                  clients.describe(e)));
    }
  }

  /** A layer in between, such as a text index, would miss the deletions. */
  private static boolean isOnTdb2(DatasetGraph ranked) {
    return ranked instanceof DatasetGraphWrapper wrapper
        && wrapper.getWrapped() instanceof DatasetGraphSwitchable;
  }

  private static void checkNames(Replica.Source source) {
    for (String topic : Arrays.asList(source.topic(), source.deadLetters())) {
      if (topic != null && !TOPIC.matcher(topic).matches()) {
        throw new BadInputException(
            "'%s' cannot name a topic: use up to 240 letters, digits, dots, dashes and underscores"
                .formatted(topic));
      }
    }
    if (source.topic().equals(source.deadLetters())) {
      throw new BadInputException("dead letters need a topic of their own, not " + source.topic());
    }
  }
}
