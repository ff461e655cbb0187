package org.specqp.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The log as a whole: which one it is, and where it begins and ends. */
final class Topic implements AutoCloseable {
  static final String NEW_LOG = "start a new log from one server's folder with 'specqp new-log'";

  private static final String ANEW =
      "; replace its folder with a backup from a server of this log, or, if it has the data that you want, "
          + NEW_LOG;

  private final Admin admin;
  private final TopicPartition partition;

  /** The log that the database belongs to; empty until that is known. */
  private volatile String log;

  private volatile TopicSettings settings;

  Topic(Clients clients, String name, String log) {
    if (!log.isEmpty() && !log.startsWith(name + "/")) {
      throw new DivergedException(
          "the database follows the topic %s, not %s%s"
              .formatted(log.substring(0, log.indexOf('/')), name, ANEW));
    }
    this.admin = clients.admin();
    this.partition = new TopicPartition(name, 0);
    this.log = log;
    this.settings = new TopicSettings(name, Map.of());
  }

  TopicPartition partition() {
    return partition;
  }

  String name() {
    return partition.topic();
  }

  String log() {
    return log;
  }

  /**
   * Makes sure that the topic is the database's log. A database without one makes it, or adopts it
   * if it is fit. Returns what is wrong if the log has gained partitions since.
   */
  @Nullable String identify() {
    TopicDescription topic;
    try {
      topic = describe();
    } catch (UnknownTopicOrPartitionException e) {
      if (!log.isEmpty()) {
        throw new KafkaException("the topic " + name() + " no longer exists");
      }
      create(name(), Map.of("cleanup.policy", "delete"));
      topic = describeNew();
    }
    int partitions = topic.partitions().size();
    String tooWide =
        "the topic %s has %d partitions, but only one keeps writes in order"
            .formatted(name(), partitions);
    if (log.isEmpty()) {
      String unfit = partitions > 1 ? tooWide + "; name a new topic" : readSettings().compaction();
      if (unfit != null) {
        throw new DivergedException(unfit);
      }
    }
    adopt(name() + "/" + topic.topicId());
    return partitions > 1 ? tooWide + ", so all but the first are ignored; " + NEW_LOG : null;
  }

  /** The brokers learn of a topic a moment after it is made. */
  private TopicDescription describeNew() {
    for (int tries = 1; ; tries++) {
      try {
        return describe();
      } catch (UnknownTopicOrPartitionException e) {
        if (tries == 50) {
          throw e;
        }
        LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
      }
    }
  }

  TopicSettings readSettings() {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, name());
    Map<String, String> values = new HashMap<>();
    try {
      Clients.answer(admin.describeConfigs(List.of(topic)).all())
          .values()
          .forEach(all -> all.entries().forEach(one -> values.put(one.name(), one.value())));
    } catch (AuthorizationException | UnsupportedVersionException e) {
      LoggerFactory.getLogger(Topic.class).debug("The settings of {} cannot be read", name());
    }
    settings = new TopicSettings(name(), values);
    return settings;
  }

  /** Returns the settings as they were last read. */
  TopicSettings settings() {
    return settings;
  }

  int brokers() {
    return Clients.answer(admin.describeCluster().nodes()).size();
  }

  private synchronized void adopt(String found) {
    if (log.isEmpty()) {
      log = found;
    } else if (!log.equals(found)) {
      throw new DivergedException(
          "the topic %s is not the one that the database follows: it was deleted and made again, or is another cluster's%s"
              .formatted(name(), ANEW));
    }
  }

  private TopicDescription describe() {
    return Objects.requireNonNull(
        Clients.answer(admin.describeTopics(List.of(name())).allTopicNames()).get(name()));
  }

  /** Makes a topic that keeps everything, on up to three brokers, unless it exists. */
  void create(String topic, Map<String, String> more) {
    int copies = Math.min(3, brokers());
    Map<String, String> all = new HashMap<>(more);
    all.put("retention.ms", "-1");
    all.put("retention.bytes", "-1");
    all.put("min.insync.replicas", copies == 3 ? "2" : "1");
    all.put("unclean.leader.election.enable", "false");
    try {
      NewTopic wanted = new NewTopic(topic, 1, (short) copies).configs(all);
      Clients.answer(admin.createTopics(List.of(wanted)).all());
    } catch (TopicExistsException e) {
      LoggerFactory.getLogger(Topic.class).debug("Another server has made {}", topic);
    }
  }

  boolean exists(String topic) {
    return Clients.answer(admin.listTopics().names()).contains(topic);
  }

  long first() {
    return offset(OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
  }

  /** Returns the offset up to which a reader can read now: that of any open transaction. */
  long readable() {
    return offset(OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
  }

  long end() {
    return offset(OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
  }

  /** Returns the first offset, or throws {@link DivergedException} if that is past a needed one. */
  long requireReadable(long next) {
    long first = first();
    if (next < first) {
      throw new DivergedException(
          ("the database needs the log from offset %d, but retention or trimming has removed all"
                  + " before %d; replace its folder with a backup that is further on")
              .formatted(next, first));
    }
    return first;
  }

  static String lostTail(long applied) {
    return "the log has lost the record at offset %d, which the database has applied, as after an unclean leader election%s"
        .formatted(applied, ANEW);
  }

  void deleteBefore(long offset) {
    Clients.answer(
        admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(offset))).all());
  }

  /** Commits an offset for a group that has no members. */
  KafkaFuture<Void> report(String group, long read) {
    return admin
        .alterConsumerGroupOffsets(group, Map.of(partition, new OffsetAndMetadata(read)))
        .all();
  }

  /** Returns the offsets of the groups whose names have a prefix. */
  Map<String, Long> reports(String prefix) {
    Map<String, Long> offsets = new TreeMap<>();
    for (GroupListing listed : Clients.answer(admin.listGroups().all())) {
      String group = listed.groupId();
      if (group.startsWith(prefix)) {
        OffsetAndMetadata read =
            Clients.answer(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
                .get(partition);
        if (read != null) {
          offsets.put(group, read.offset());
        }
      }
    }
    return offsets;
  }

  private long offset(OffsetSpec which, IsolationLevel isolation) {
    return Clients.answer(
            admin
                .listOffsets(Map.of(partition, which), new ListOffsetsOptions(isolation))
                .partitionResult(partition))
        .offset();
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
