package org.specqp.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes this server the writer while Kafka's group gives it the topic's one partition. It has a
 * thread of its own and never touches the database, so a compaction cannot cost it its place. The
 * group only decides who tries: what keeps a deposed writer out is the {@link Publisher}'s fence. A
 * server that tries in vain leaves the group for a while, so that another gets its turn.
 */
final class Election implements ConsumerRebalanceListener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Election.class);
  private static final Duration POLL = Duration.ofMillis(50);
  private static final long FIRST_RETRY_MILLIS = 500;

  /** More would disturb the group less, and notice later that a fault has been mended. */
  private static final long LAST_RETRY_MILLIS = 15_000;

  private static final String CANNOT = "this server could not become the writer: ";

  private final Replication replication;
  private final Progress progress;
  private final Clients clients;
  private volatile boolean standing;
  private volatile @Nullable Publisher publisher;
  private @Nullable KafkaConsumer<byte[], byte[]> member;
  private boolean admitted;
  private boolean lacksRights;
  private long waitingSince;
  private long lastReport;
  private long retryMillis = FIRST_RETRY_MILLIS;

  Election(Replication replication) {
    this.replication = replication;
    this.progress = replication.progress();
    this.clients = replication.clients();
  }

  void stand() {
    standing = true;
  }

  /** Returns the present term, if this server is in office. */
  @Nullable Publisher publisher() {
    Publisher current = publisher;
    return current != null && current.isOpen() ? current : null;
  }

  /** Ends the present term, whose offsets no longer hold. The next round begins another. */
  void endTerm() {
    Publisher current = publisher;
    if (current != null) {
      current.close();
    }
  }

  /** Does one round, and returns how long to rest. */
  long step() {
    try {
      if (!standing || !progress.isEligible()) {
        close();
        return POLL.toMillis();
      }
      KafkaConsumer<byte[], byte[]> joined = member == null ? join() : member;
      joined.poll(POLL);
      if (!progress.isConnected()) {
        waitingSince = System.nanoTime();
      } else if (joined.assignment().contains(replication.topic().partition())) {
        holdOffice(joined);
      } else if (admitted && !lacksRights) {
        progress.set(Obstacle.CANDIDACY, null);
      } else if (!admitted
          && System.nanoTime() - waitingSince > 2 * clients.sessionTimeout().toNanos()) {
        waitingSince = System.nanoTime();
        progress.set(
            Obstacle.CANDIDACY,
            CANNOT + noCoordinator("group", "offsets.topic.replication.factor"));
      }
      return 0;
    } catch (RebalanceInProgressException | CommitFailedException e) {
      return POLL.toMillis();
    } catch (RuntimeException e) {
      return giveWay(e);
    }
  }

  private KafkaConsumer<byte[], byte[]> join() {
    KafkaConsumer<byte[], byte[]> joining = clients.candidate();
    member = joining;
    admitted = false;
    waitingSince = System.nanoTime();
    joining.subscribe(List.of(replication.topic().name()), this);
    return joining;
  }

  private void holdOffice(KafkaConsumer<byte[], byte[]> joined) {
    Map<TopicPartition, OffsetAndMetadata> read =
        Map.of(replication.topic().partition(), new OffsetAndMetadata(progress.read()));
    if (publisher() == null) {
      // The group refuses this from a member that it has replaced, which thus fences nobody in
      // vain.
      joined.commitSync(read, clients.sessionTimeout());
      publisher = new Publisher(replication);
      lacksRights = false;
      retryMillis = FIRST_RETRY_MILLIS;
      progress.set(Obstacle.CANDIDACY, null);
      LOG.info("This server is the writer of {}", replication.topic().name());
    } else if (System.nanoTime() - lastReport > clients.reportInterval().toNanos()) {
      lastReport = System.nanoTime();
      joined.commitAsync(read, (offsets, failure) -> {});
    }
  }

  private long giveWay(RuntimeException failure) {
    lacksRights = ExceptionUtils.indexOfType(failure, AuthorizationException.class) >= 0;
    String reason = clients.describe(failure);
    if (lacksRights) {
      reason += " (" + clients.writersRights() + ")";
    } else if (Clients.isTimeout(failure)) {
      reason =
          noCoordinator(
              "transaction",
              "transaction.state.log.replication.factor and transaction.state.log.min.isr");
    }
    progress.set(Obstacle.CANDIDACY, CANNOT + reason);
    close();
    long rest = retryMillis;
    retryMillis = Math.min(2 * rest, LAST_RETRY_MILLIS);
    return rest;
  }

  /** Kafka cannot make its own topics on fewer brokers than they ask for, and tells no client. */
  private String noCoordinator(String kind, String settings) {
    try {
      int brokers = replication.topic().brokers();
      return "the brokers answer, but their %s coordinator does not; with %d of them up, their %s must be at most %d"
          .formatted(kind, brokers, settings, brokers);
    } catch (KafkaException e) {
      return clients.describe(e);
    }
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    admitted = true;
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
      try {
        old.close(
            CloseOptions.timeout(Duration.ofSeconds(2))
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
      } catch (KafkaException e) {
        LOG.debug("The group will notice by itself: {}", clients.describe(e));
      }
    }
  }
}
