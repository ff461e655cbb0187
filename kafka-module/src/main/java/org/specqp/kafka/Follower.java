package org.specqp.kafka;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the log in order and applies it. After any failure it starts again from what is stored.
 *
 * <p>A log can lose its tail, and give the same offsets to other records. So the follower never
 * passes the database's last record without seeing it: after a start, and after each of this
 * server's own commits. From there on, Kafka's client checks the leaders' epochs.
 */
final class Follower implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final long RETRY_MILLIS = 500;
  private static final long IDLE_NANOS = SECONDS.toNanos(60);

  private final Replication replication;
  private final Progress progress;
  private final Topic topic;
  private final Notices notices;
  private final Applier applier;
  private final Runnable onTruncation;
  private final Entries entries = new Entries();
  private @Nullable KafkaConsumer<byte[], byte[]> consumer;
  private long fetched;
  private long waitingSince;
  private long lastRecordTime = System.nanoTime();

  Follower(Replication replication, Notices notices, Applier applier, Runnable onTruncation) {
    this.replication = replication;
    this.progress = replication.progress();
    this.topic = replication.topic();
    this.notices = notices;
    this.applier = applier;
    this.onTruncation = onTruncation;
  }

  /** Does one round, and returns how long to rest. */
  long step() {
    try {
      if (progress.diverged() == null) {
        replication.copy().verify();
      }
      if (!progress.isFollowing() || progress.has(Obstacle.COMPACTED)) {
        disconnect();
        return RETRY_MILLIS;
      }
      if (!progress.isConnected()) {
        waitingSince = System.nanoTime();
        return RETRY_MILLIS / 10;
      }
      follow(consumer == null ? connect() : consumer);
      return 0;
    } catch (DivergedException e) {
      progress.diverge(e);
    } catch (RuntimeException | VirtualMachineError e) {
      progress.set(Obstacle.TROUBLE, replication.clients().describe(e));
    }
    disconnect();
    return RETRY_MILLIS;
  }

  private KafkaConsumer<byte[], byte[]> connect() {
    Position position = replication.copy().committed();
    topic.identify();
    if (position.awaitsBase() && topic.readable() == 0) {
      notices.announceBase(position.digest());
    }
    long first = topic.requireReadable(Math.max(position.next(), progress.furthest()));
    fetched = Math.max(first, position.resumeAt());
    progress.restartAt(fetched);
    waitingSince = System.nanoTime();
    KafkaConsumer<byte[], byte[]> reader = replication.clients().reader();
    consumer = reader;
    reader.assign(List.of(topic.partition()));
    reader.seek(
        topic.partition(), new OffsetAndMetadata(fetched, position.last().leaderEpoch(), ""));
    return reader;
  }

  private void follow(KafkaConsumer<byte[], byte[]> reader) {
    long from = fetched;
    List<ConsumerRecord<byte[], byte[]>> records = fetch(reader);
    if (fetched > from) {
      progress.worked();
      // The writer applies its own commits, and may be doing so now.
      Position stored =
          records.isEmpty() ? replication.copy().committed() : replication.copy().settled();
      if (from <= stored.offset()
          && stored.offset() < fetched
          && records.stream().noneMatch(stored.last()::matches)) {
        throw lostTail(stored.offset());
      }
      apply(records, stored.offset());
    }
    if (fetched > from || fetched >= progress.readable()) {
      waitingSince = System.nanoTime();
      progress.followed();
    } else {
      reportSilence();
    }
    if (System.nanoTime() - lastRecordTime > IDLE_NANOS) {
      remember();
    }
  }

  private List<ConsumerRecord<byte[], byte[]>> fetch(KafkaConsumer<byte[], byte[]> reader) {
    try {
      List<ConsumerRecord<byte[], byte[]>> records = reader.poll(POLL).records(topic.partition());
      fetched = reader.position(topic.partition(), Duration.ofSeconds(5));
      return records;
    } catch (OffsetOutOfRangeException e) {
      onTruncation.run();
      long applied = replication.copy().committed().offset();
      OffsetAndMetadata firstLost =
          e instanceof LogTruncationException cut
              ? cut.divergentOffsets().get(topic.partition())
              : null;
      // If no more than markers and aborted records are lost, the next reader finds all in order.
      throw firstLost != null && firstLost.offset() <= applied ? lostTail(applied) : e;
    }
  }

  private DivergedException lostTail(long applied) {
    // A topic that was made again looks the same, and has better advice.
    topic.identify();
    return new DivergedException(Topic.lostTail(applied));
  }

  private void apply(List<ConsumerRecord<byte[], byte[]>> records, long applied) {
    List<Entry> batch = new ArrayList<>();
    try {
      for (ConsumerRecord<byte[], byte[]> record : records) {
        lastRecordTime = System.nanoTime();
        Entry entry = entries.add(record);
        if (entry != null) {
          batch.add(entry);
        }
      }
      if (!batch.isEmpty() && batch.get(batch.size() - 1).offset() > applied) {
        // A consumer follows a topic by name, even into one that was made again.
        topic.identify();
        if (!applier.apply(batch)) {
          return;
        }
      }
      progress.readUpTo(entries.resumeAt(fetched));
    } finally {
      batch.forEach(Entry::discard);
    }
  }

  /** Kafka's client tries a fetch that times out again and again, without a word. */
  private void reportSilence() {
    Duration timeout = replication.clients().requestTimeout();
    if (System.nanoTime() - waitingSince > Math.max(timeout.toNanos(), Pace.PATIENCE_NANOS)
        && !progress.has(Obstacle.OPEN_TRANSACTION)) {
      progress.set(
          Obstacle.TROUBLE,
          ("the records from offset %d do not arrive; on a slow link, raise request.timeout.ms (%d)"
                  + " or lower max.partition.fetch.bytes in the client properties")
              .formatted(fetched, timeout.toMillis()));
    }
  }

  /** Stores that the markers after the last record are read, so that retention may remove them. */
  private void remember() {
    Position stored = replication.copy().committed();
    if (stored.offset() >= 0
        && stored.next() < progress.read()
        && progress.isFollowing()
        && !progress.has(Obstacle.FULL_DISK)) {
      try (LocalCopy.Transaction transaction = replication.copy().begin()) {
        Position now = transaction.start();
        transaction.commit(now.at(now.log(), now.last(), Math.max(now.next(), progress.read())));
      }
    }
  }

  private void disconnect() {
    entries.close();
    notices.close();
    if (consumer != null) {
      KafkaConsumer<byte[], byte[]> old = consumer;
      consumer = null;
      old.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  @Override
  public void close() {
    disconnect();
    remember();
  }
}
