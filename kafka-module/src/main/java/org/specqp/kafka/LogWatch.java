package org.specqp.kafka;

import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps what is known of the log up to date, and tells Kafka how far this server is. It has a
 * thread of its own, so it goes on while the follower applies a large write or waits for a
 * compaction.
 */
final class LogWatch {
  private static final Logger LOG = LoggerFactory.getLogger(LogWatch.class);
  private static final long REST_MILLIS = 500;

  private final Replication replication;
  private final Progress progress;
  private final Topic topic;
  private volatile List<String> warnings = List.of();
  private volatile boolean reportFailed;
  private volatile boolean closed;
  private long lastReview;
  private long openAt = -1;
  private long openSince;

  LogWatch(Replication replication) {
    this.replication = replication;
    this.progress = replication.progress();
    this.topic = replication.topic();
  }

  /** Does one round, and returns how long to rest. */
  long step() {
    try {
      if (progress.diverged() == null) {
        contact();
      }
    } catch (DivergedException e) {
      progress.diverge(e);
    }
    return REST_MILLIS;
  }

  /** Throws {@link DivergedException} if the database cannot follow the topic. */
  void contact() {
    long now = System.nanoTime();
    if (replication.copy().isWriting()) {
      progress.worked();
    }
    progress.set(
        Obstacle.FULL_DISK,
        replication.copy().isDiskFull()
            ? "this server's disk is full; it goes on by itself when there is room"
            : null);
    try {
      progress.set(Obstacle.PARTITIONED, topic.identify());
      if (!progress.isConnected()) {
        topic.requireReadable(progress.furthest());
      }
      boolean due =
          !progress.isConnected()
              || now - lastReview > replication.clients().reportInterval().toNanos();
      if (due) {
        lastReview = now;
        review(topic.readSettings());
      }
      measure(now);
      if (due) {
        report();
      }
    } catch (KafkaException e) {
      if (!closed) {
        progress.set(Obstacle.UNREACHABLE, replication.clients().describe(e));
      }
    }
  }

  private void review(TopicSettings settings) {
    progress.set(Obstacle.COMPACTED, settings.compaction());
    List<String> found = settings.warnings();
    found.stream().filter(warning -> !warnings.contains(warning)).forEach(LOG::warn);
    warnings = found;
  }

  private void measure(long now) {
    long applied = replication.copy().committed().offset();
    long readable = topic.readable();
    long end = topic.end();
    // Not yet a divergence: a broker that has been deposed, and does not know it, says the same.
    progress.set(Obstacle.SHORT_LOG, end <= applied ? Topic.lostTail(applied) : null);
    // The writer's own commit is an open transaction too, for as long as it is being sent.
    if (readable >= end || readable != openAt || replication.copy().isWriting()) {
      openAt = readable < end ? readable : -1;
      openSince = now;
    }
    progress.set(
        Obstacle.OPEN_TRANSACTION,
        now - openSince < Pace.PATIENCE_NANOS
            ? null
            : ("a producer's open transaction at offset %d holds back all later records until it"
                    + " ends or times out; kafka-transactions.sh describe-producers names it")
                .formatted(openAt));
    progress.sawEnd(Math.max(readable, applied + 1), end, now);
  }

  /** Nothing but Kafka's tools and the trimming of the log reads this, so it may fail. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void report() {
    String group = replication.clients().ownGroup();
    topic
        .report(group, progress.read())
        .whenComplete(
            (done, failure) -> {
              if (failure != null && !reportFailed && !closed) {
                LOG.warn(
                    "Kafka's tools will not show this server's lag in the group {}: {}",
                    group,
                    replication.clients().describe(failure));
              }
              reportFailed = failure != null;
            });
  }

  List<String> warnings() {
    return warnings;
  }

  /** Keeps quiet about the failures that closing the topic causes. */
  void close() {
    closed = true;
  }
}
