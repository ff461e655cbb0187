package org.specqp.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.errors.TimeoutException;
import org.specqp.BadInputException;

/** What an operator does to a log with a TDB2 database that no server has open. */
final class LogAdmin {
  /** As long as Kafka's own calls wait by default. */
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private LogAdmin() {}

  /**
   * Makes the database the start of a log, and returns its offset there. It keeps its old place
   * until the new log has confirmed its data, so a failure changes nothing, and the same data may
   * start the same log again.
   */
  static long start(DatasetGraph tdb, Clients clients, String name) {
    long digest = tdb.calculateRead(() -> Digest.of(tdb.find()));
    try (Topic topic = new Topic(clients, name, "");
        Notices notices = new Notices(clients, topic, null)) {
      topic.identify();
      if (topic.end() == 0) {
        notices.announceBase(digest);
      }
      ConsumerRecord<byte[], byte[]> base =
          recordFrom(topic.first(), topic, clients)
              .filter(first -> Long.toHexString(digest).equals(Entry.header(first, Entry.BASE)))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          ("the topic %s has records, and did not begin with this database's data;"
                                  + " name a new topic, or copy the folder that it began with")
                              .formatted(name)));
      Position start =
          new Position(topic.log(), RecordId.of(base), base.offset() + 1, digest, "", "");
      tdb.executeWrite(() -> tdb.prefixes().add(Position.PREFIX, start.iri()));
      return start.offset();
    }
  }

  /** Deletes the records that neither a backup nor any server needs, and returns the first kept. */
  static long trim(DatasetGraph backup, Clients clients, String name) {
    Position position = backup.calculateRead(() -> checkedPosition(backup));
    try (Topic topic = new Topic(clients, name, position.log())) {
      topic.identify();
      long first = topic.requireReadable(position.next());
      if (first >= position.resumeAt()) {
        return first;
      }
      if (topic.end() <= position.offset()
          || recordFrom(position.offset(), topic, clients)
              .filter(position.last()::matches)
              .isEmpty()) {
        throw new DivergedException(Topic.lostTail(position.offset()));
      }
      for (Map.Entry<String, Long> server : topic.reports(clients.serverGroups()).entrySet()) {
        if (server.getValue() < Math.min(position.next(), position.offset() + 1)) {
          throw new BadInputException(
              ("the server of the group %s has read the log only up to offset %d, and the backup is"
                      + " at %d; let it catch up, or, if it is gone for good, delete that group with"
                      + " kafka-consumer-groups.sh")
                  .formatted(server.getKey(), server.getValue(), position.offset()));
        }
      }
      topic.deleteBefore(position.resumeAt());
      return position.resumeAt();
    }
  }

  private static Position checkedPosition(DatasetGraph backup) {
    String iri = backup.prefixes().get(Position.PREFIX);
    if (iri == null) {
      throw new BadInputException("the database follows no log; name a backup of a replica");
    }
    Position position = Position.parse(iri);
    if (Digest.of(backup.find()) != position.digest()) {
      throw new BadInputException(
          "the backup's data is not what the log made it, so no server could start from it; take another");
    }
    return position;
  }

  /** Returns the first committed record at or after an offset, if there is one. */
  private static Optional<ConsumerRecord<byte[], byte[]>> recordFrom(
      long offset, Topic topic, Clients clients) {
    long end = topic.end();
    long start = System.nanoTime();
    try (KafkaConsumer<byte[], byte[]> reader = clients.reader()) {
      reader.assign(List.of(topic.partition()));
      reader.seek(topic.partition(), offset);
      while (reader.position(topic.partition()) < end) {
        List<ConsumerRecord<byte[], byte[]>> records =
            reader.poll(Duration.ofMillis(200)).records(topic.partition());
        if (!records.isEmpty()) {
          return Optional.of(records.get(0));
        } else if (System.nanoTime() - start > PATIENCE.toNanos()) {
          throw new TimeoutException();
        }
      }
      return Optional.empty();
    }
  }
}
