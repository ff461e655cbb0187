package org.specqp.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes this server the writer while Kafka's group gives it the topic's one partition. It has a
 * thread of its own and never touches the database, so a compaction cannot cost it its place. The
 * group only decides who tries: what keeps a deposed writer out is the {@link Publisher}'s fence.
 */
final class Election implements ConsumerRebalanceListener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Election.class);
  private static final Duration POLL = Duration.ofMillis(50);
  private static final long RETRY_MILLIS = 250;

  private final Replication replication;
  private volatile boolean standing;
  private volatile @Nullable Publisher publisher;
  private @Nullable KafkaConsumer<byte[], byte[]> member;
  private String lastFailure = "";

  Election(Replication replication) {
    this.replication = replication;
  }

  void stand() {
    standing = true;
  }

  /** Returns the present term, if this server is in office. */
  @Nullable Publisher publisher() {
    Publisher current = publisher;
    return current != null && current.isOpen() ? current : null;
  }

  /** Does one round, and returns how long to rest. */
  long step() {
    Progress progress = replication.progress();
    try {
      if (!standing || !progress.isFollowing() || !progress.hasEverCaughtUp()) {
        close();
        return POLL.toMillis();
      }
      KafkaConsumer<byte[], byte[]> joined = member == null ? join() : member;
      joined.poll(POLL);
      if (!joined.assignment().isEmpty() && publisher() == null && progress.isConnected()) {
        takeOffice(joined);
      }
      return 0;
    } catch (RuntimeException e) {
      String failure = replication.clients().describe(e);
      if (!failure.equals(lastFailure)) {
        LOG.warn("This server cannot become the writer for now: {}", failure);
      }
      lastFailure = failure;
      return RETRY_MILLIS;
    }
  }

  private KafkaConsumer<byte[], byte[]> join() {
    KafkaConsumer<byte[], byte[]> joining = replication.clients().candidate();
    member = joining;
    joining.subscribe(List.of(replication.topic().name()), this);
    return joining;
  }

  private void takeOffice(KafkaConsumer<byte[], byte[]> joined) {
    // The group refuses this from a member that it has replaced, which thus fences nobody in vain.
    joined.commitSync(
        Map.of(
            replication.topic().partition(), new OffsetAndMetadata(replication.progress().read())),
        Duration.ofSeconds(3));
    publisher = new Publisher(replication);
    lastFailure = "";
    LOG.info("This server is the writer of {}", replication.topic().name());
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    Objects.requireNonNull(member).pause(partitions);
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    if (!partitions.isEmpty()) {
      leaveOffice();
    }
  }

  private void leaveOffice() {
    Publisher last = publisher;
    publisher = null;
    if (last != null) {
      last.close();
      LOG.info("This server is no longer the writer of {}", replication.topic().name());
    }
  }

  /** Leaves the group, so that another server takes over at once. */
  @Override
  public void close() {
    leaveOffice();
    if (member != null) {
      KafkaConsumer<byte[], byte[]> old = member;
      member = null;
      old.close(CloseOptions.timeout(Duration.ofSeconds(2)));
    }
  }
}
