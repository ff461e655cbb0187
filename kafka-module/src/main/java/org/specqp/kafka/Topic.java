package org.specqp.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.LoggerFactory;

/** The log as a whole: which one it is, and where it begins and ends. */
final class Topic implements AutoCloseable {
  private static final String ANEW =
      "; replace its folder with a copy from a server of this log, or, if the log began empty and is whole, empty it";

  private final Admin admin;
  private final TopicPartition partition;

  /** The log that the database belongs to; empty until that is known. */
  private volatile String log;

  Topic(Clients clients, String name, String log) {
    if (!log.isEmpty() && !log.startsWith(name + "/")) {
      throw new DivergedException(
          "the database follows the topic %s, not %s%s"
              .formatted(log.substring(0, log.indexOf('/')), name, ANEW));
    }
    this.admin = clients.admin();
    this.partition = new TopicPartition(name, 0);
    this.log = log;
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

  /** Makes sure that the topic is the database's log. A database without one adopts or makes it. */
  void identify() {
    TopicDescription topic;
    try {
      topic = describe();
    } catch (UnknownTopicOrPartitionException e) {
      if (!log.isEmpty()) {
        throw new KafkaException("the topic " + name() + " no longer exists");
      }
      create(name(), Map.of("cleanup.policy", "delete"));
      topic = describe();
    }
    if (topic.partitions().size() != 1) {
      throw new DivergedException(
          "the topic %s has %d partitions, but only one keeps writes in order; name a new topic"
              .formatted(name(), topic.partitions().size()));
    }
    adopt(name() + "/" + topic.topicId());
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
    int copies = Math.min(3, Clients.answer(admin.describeCluster().nodes()).size());
    Map<String, String> settings = new HashMap<>(more);
    settings.put("retention.ms", "-1");
    settings.put("retention.bytes", "-1");
    settings.put("min.insync.replicas", copies == 3 ? "2" : "1");
    settings.put("unclean.leader.election.enable", "false");
    try {
      NewTopic wanted = new NewTopic(topic, 1, (short) copies).configs(settings);
      Clients.answer(admin.createTopics(List.of(wanted)).all());
    } catch (TopicExistsException e) {
      LoggerFactory.getLogger(Topic.class).debug("Another server has made {}", topic);
    }
  }

  boolean exists(String topic) {
    return Clients.answer(admin.listTopics().names()).contains(topic);
  }

  /** Returns the offset up to which a reader can read now. */
  long end() {
    return offset(OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
  }

  /** Throws {@link DivergedException} unless reading can resume at an offset. */
  void requireReadable(long next) {
    long first = offset(OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
    if (next < first) {
      throw new DivergedException(
          ("the database needs the log from offset %d, but retention has removed all before %d;"
                  + " replace its folder with a copy from a server that is further on")
              .formatted(next, first));
    }
  }

  /** Throws {@link DivergedException} if the log has lost records that the database has applied. */
  void requireReaches(long next) {
    long end = offset(OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    if (next > end) {
      throw new DivergedException(
          "the database has read the log up to offset %d, but the brokers have lost all from %d%s"
              .formatted(next, end, ANEW));
    }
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
