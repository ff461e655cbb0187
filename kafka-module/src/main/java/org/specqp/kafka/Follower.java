package org.specqp.kafka;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.jspecify.annotations.Nullable;

/** Reads the log in order and applies it. After any failure it starts again from what is stored. */
final class Follower implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final long RETRY_MILLIS = 500;
  private static final long IDLE_NANOS = SECONDS.toNanos(60);

  private final Replication replication;
  private final Progress progress;
  private final Notices notices;
  private final Applier applier;
  private final Entries entries = new Entries();
  private @Nullable KafkaConsumer<byte[], byte[]> consumer;
  private long lastRecordTime = System.nanoTime();

  Follower(Replication replication, Notices notices, Applier applier) {
    this.replication = replication;
    this.progress = replication.progress();
    this.notices = notices;
    this.applier = applier;
  }

  /** Does one round, and returns how long to rest. */
  long step() {
    try {
      if (progress.diverged() == null) {
        replication.copy().verify();
      }
      if (!progress.isFollowing()) {
        disconnect();
        return RETRY_MILLIS;
      }
      if (!progress.isConnected()) {
        return RETRY_MILLIS / 10;
      }
      follow(consumer == null ? connect() : consumer);
      progress.setTrouble(null);
      return 0;
    } catch (DivergedException e) {
      progress.diverge(e);
    } catch (RuntimeException | VirtualMachineError e) {
      progress.setTrouble(replication.clients().describe(e));
    }
    disconnect();
    return RETRY_MILLIS;
  }

  private KafkaConsumer<byte[], byte[]> connect() {
    Position position = replication.copy().committed();
    Topic topic = replication.topic();
    if (position.awaitsBase() && topic.end() == 0) {
      notices.announceBase(position.digest());
    }
    KafkaConsumer<byte[], byte[]> reader = replication.clients().reader();
    consumer = reader;
    reader.assign(List.of(topic.partition()));
    reader.seek(topic.partition(), progress.read());
    return reader;
  }

  private void follow(KafkaConsumer<byte[], byte[]> reader) {
    List<Entry> batch = new ArrayList<>();
    try {
      for (ConsumerRecord<byte[], byte[]> record : poll(reader)) {
        Entry entry = entries.add(record);
        if (entry != null) {
          batch.add(entry);
        }
      }
      if (batch.isEmpty() || apply(batch)) {
        long position = reader.position(replication.topic().partition(), Duration.ofSeconds(5));
        progress.readUpTo(entries.resumeAt(position));
      }
    } finally {
      batch.forEach(Entry::discard);
    }
    if (System.nanoTime() - lastRecordTime > IDLE_NANOS) {
      remember();
    }
  }

  private ConsumerRecords<byte[], byte[]> poll(KafkaConsumer<byte[], byte[]> reader) {
    try {
      return reader.poll(POLL);
    } catch (OffsetOutOfRangeException e) {
      replication.topic().identify();
      replication.topic().requireReadable(progress.read());
      replication.topic().requireReaches(progress.read());
      throw e;
    }
  }

  private boolean apply(List<Entry> batch) {
    lastRecordTime = System.nanoTime();
    // The writer has applied its own commits already.
    if (batch.get(batch.size() - 1).offset() <= replication.copy().settled().offset()) {
      return true;
    }
    // A consumer follows a topic by name, even into one that was made again.
    replication.topic().identify();
    return applier.apply(batch);
  }

  /** Stores that the markers after the last record are read, so that retention may remove them. */
  private void remember() {
    Position stored = replication.copy().committed();
    if (stored.offset() >= 0 && stored.next() < progress.read() && progress.isFollowing()) {
      try (LocalCopy.Transaction transaction = replication.copy().begin()) {
        Position now = transaction.start();
        transaction.commit(now.at(now.log(), now.offset(), Math.max(now.next(), progress.read())));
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
