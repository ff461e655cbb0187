package org.specqp.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** A Kafka cluster on loopback, whose nodes notice a failure within seconds. */
final class Brokers implements AutoCloseable {
  /**
   * The password of the users "specqp" and "guest" on {@link #saslAddress}, and of {@link #keys}.
   */
  static final String PASSWORD = "open-sesame-4711";

  private final List<Integer> ports;
  private final List<Integer> saslPorts;
  private final List<Integer> linkedPorts;
  private final int linkPort = Child.freePort();
  private final Path folder;
  private final List<Child> nodes = new ArrayList<>();
  private final Path keys;
  private final Admin admin;

  /** The settings are lines that replace ours. */
  Brokers(Path folder, int count, String... settings) throws IOException {
    this.folder = folder;
    this.linkedPorts = ports(count);
    this.ports = ports(count);
    this.saslPorts = ports(count);
    this.keys = makeKeys(Files.createDirectories(folder).resolve("keys.p12").toAbsolutePath());
    List<Integer> controllers = ports(count);
    String cluster = Uuid.randomUuid().toString();
    for (int id = 0; id < count; id++) {
      Path home = Files.createDirectories(folder.resolve("broker-" + id));
      Path file =
          Files.writeString(
              home.resolve("server.properties"),
              properties(id, controllers) + String.join("\n", settings));
      List<String> options = new ArrayList<>(Child.FRUGAL);
      options.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
      List<String> format =
          List.of("kafka.tools.StorageTool", "format", "-t", cluster, "-c", file.toString());
      run(options, format, home.resolve("log"));
      nodes.add(
          new Child(
              Child.JAVA,
              options,
              Child.CLASSPATH,
              List.of("kafka.Kafka", file.toString()),
              home.resolve("log")));
    }
    this.admin =
        Admin.create(
            Map.of(
                "bootstrap.servers",
                address(),
                "request.timeout.ms",
                count == 1 ? 30_000 : 1000,
                "default.api.timeout.ms",
                count == 1 ? 60_000 : 2000));
    Child.await(
        "the brokers in " + folder,
        () -> answer(admin.describeCluster().nodes()).map(Collection::size).orElse(0) == count);
  }

  private static void run(List<String> options, List<String> command, Path log) {
    try (Child tool = new Child(Child.JAVA, options, Child.CLASSPATH, command, log)) {
      if (tool.exitStatus() != 0) {
        throw new IllegalStateException(tool.log());
      }
    }
  }

  private static Path makeKeys(Path file) throws IOException {
    Files.deleteIfExists(file);
    String keytool =
        "sun.security.tools.keytool.Main -genkeypair -keyalg EC -dname CN=broker -ext SAN=IP:127.0.0.1";
    List<String> command = new ArrayList<>(List.of(keytool.split(" ")));
    command.addAll(List.of("-storepass", PASSWORD, "-keystore", file.toString()));
    run(Child.FRUGAL, command, file.resolveSibling("keys.log"));
    return file;
  }

  private static List<Integer> ports(int count) {
    return Stream.generate(Child::freePort).limit(count).toList();
  }

  private String properties(int id, List<Integer> controllers) {
    int count = controllers.size();
    String voters =
        IntStream.range(0, count)
            .mapToObj(i -> i + "@127.0.0.1:" + controllers.get(i))
            .collect(Collectors.joining(","));
    return """
        node.id=%1$d
        process.roles=broker,controller
        controller.quorum.voters=%2$s
        controller.listener.names=CONTROLLER
        listeners=PLAINTEXT://127.0.0.1:%3$d,SASL_SSL://127.0.0.1:%4$d,CONTROLLER://127.0.0.1:%5$d,LINKED://127.0.0.1:%10$d
        advertised.listeners=PLAINTEXT://127.0.0.1:%3$d,SASL_SSL://127.0.0.1:%4$d,LINKED://127.0.0.1:%11$d
        authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
        super.users=User:ANONYMOUS;User:specqp
        listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT,LINKED:PLAINTEXT
        sasl.enabled.mechanisms=PLAIN
        listener.name.sasl_ssl.plain.sasl.jaas.config=\
        org.apache.kafka.common.security.plain.PlainLoginModule required user_specqp="%8$s" user_guest="%8$s";
        ssl.keystore.location=../keys.p12
        ssl.keystore.password=%8$s
        log.dirs=data
        auto.create.topics.enable=false
        offsets.topic.num.partitions=1
        offsets.topic.replication.factor=%6$d
        transaction.state.log.num.partitions=1
        transaction.state.log.replication.factor=%6$d
        transaction.state.log.min.isr=%7$d
        group.initial.rebalance.delay.ms=0
        group.min.session.timeout.ms=1000
        broker.heartbeat.interval.ms=400
        broker.session.timeout.ms=%9$d
        replica.lag.time.max.ms=3000
        replica.fetch.backoff.ms=200
        log.cleaner.dedupe.buffer.size=4000000
        log.index.size.max.bytes=1000000
        num.io.threads=2
        num.network.threads=1
        """
        .formatted(
            id,
            voters,
            ports.get(id),
            saslPorts.get(id),
            controllers.get(id),
            count,
            count / 2 + 1,
            PASSWORD,
            count == 1 ? 60_000 : 2000,
            linkedPorts.get(id),
            linkPort);
  }

  private static <T> Optional<T> answer(Future<T> request) {
    try {
      return Optional.of(request.get());
    } catch (ExecutionException | InterruptedException e) {
      return Optional.empty();
    }
  }

  String address() {
    return ports.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
  }

  /** Returns the store with the certificate of {@link #saslAddress}, which speaks TLS. */
  Path keys() {
    return keys;
  }

  String saslAddress() {
    return "127.0.0.1:" + saslPorts.get(0);
  }

  /** Returns a port of the first broker whose clients are told to come by {@link #linkPort}. */
  int linkedPort() {
    return linkedPorts.get(0);
  }

  int linkPort() {
    return linkPort;
  }

  /** Restarts all brokers without a topic's records from an offset on, as if none had had them. */
  void loseTail(String topic, long offset) throws IOException {
    if (nodes.size() == 1) {
      // Killed, it would have to sit out its long session.
      nodes.get(0).terminate();
      nodes.get(0).exitStatus();
    }
    nodes.forEach(Child::close);
    for (int id = 0; id < nodes.size(); id++) {
      Segments.cut(folder.resolve("broker-" + id + "/data/" + topic + "-0"), offset);
    }
    nodes.forEach(Child::restart);
    TopicPartition partition = new TopicPartition(topic, 0);
    Child.await(
        "the brokers' return",
        () ->
            areInSync(topic)
                && answer(admin.listOffsets(Map.of(partition, OffsetSpec.latest())).all())
                    .isPresent());
  }

  List<Child> nodes() {
    return nodes;
  }

  Admin admin() {
    return admin;
  }

  /** Tells whether every broker has all of a topic. */
  boolean areInSync(String topic) {
    return answer(admin.describeTopics(List.of(topic)).allTopicNames())
        .map(found -> found.get(topic))
        .filter(found -> found.partitions().get(0).isr().size() == nodes.size())
        .isPresent();
  }

  /** Returns a plain producer, as any other program would have. */
  KafkaProducer<byte[], byte[]> producer() {
    return new KafkaProducer<>(
        Map.of("bootstrap.servers", address(), "request.timeout.ms", 3000),
        new ByteArraySerializer(),
        new ByteArraySerializer());
  }

  static ProducerRecord<byte[], byte[]> record(String topic, @Nullable String type, String text) {
    ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, text.getBytes(UTF_8));
    if (type != null) {
      record.headers().add("Content-Type", type.getBytes(UTF_8));
    }
    return record;
  }

  /** Returns all committed records of a topic. */
  List<ConsumerRecord<byte[], byte[]>> read(String topic) {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            address(),
            "isolation.level",
            "read_committed",
            "fetch.max.wait.ms",
            20);
    try (KafkaConsumer<byte[], byte[]> reader =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      TopicPartition partition = new TopicPartition(topic, 0);
      reader.assign(List.of(partition));
      reader.seekToBeginning(List.of(partition));
      long end = Objects.requireNonNull(reader.endOffsets(List.of(partition)).get(partition));
      List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
      Child.await(
          "the end of " + topic,
          () -> {
            reader.poll(Duration.ofMillis(100)).forEach(records::add);
            return reader.position(partition) >= end;
          });
      return records;
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    nodes.forEach(Child::close);
  }
}
