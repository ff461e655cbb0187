package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import org.apache.commons.io.FileUtils;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.server.DataService;
import org.apache.jena.fuseki.server.Operation;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.fuseki.Replica;
import org.specqp.kafka.KafkaReplicas;

/**
 * Gives each test a topic of its own on the one broker that all share, and servers to follow it.
 */
@Tag("ci")
@Timeout(300)
abstract class WithBroker {
  static final Path ROOT = Path.of(System.getProperty("specqp.root"));
  static final String TURTLE = "text/turtle";
  static final String PATCH = "application/rdf-patch";
  static final String SINGERS =
      "SELECT ?x ?s { ?x a :singer BIND(sq:score() AS ?s) } ORDER BY DESC(?s)";

  /** Keeps a slow machine from looking like an outage. */
  private static final String PATIENT = "default.api.timeout.ms=30000\n";

  static Brokers brokers;
  static KafkaProducer<byte[], byte[]> producer;

  @TempDir Path folder;
  final String topic = "t" + UUID.randomUUID();
  final Deque<AutoCloseable> started = new ArrayDeque<>();
  Settings settings = Settings.defaults().withRulesGraph("http://example.org/rules");
  String deadLetters;
  String properties = "";
  Duration maxStaleness;

  /** A replica in a Fuseki of this process. */
  record Local(DatasetGraph tdb, FusekiServer fuseki, Replica replica, Http http)
      implements AutoCloseable {
    @Override
    public void close() {
      fuseki.stop();
      replica.close();
      TDBInternal.expel(tdb, true);
    }
  }

  @BeforeAll
  static void startBroker() throws IOException {
    if (brokers == null) {
      Path home = Files.createTempDirectory("specqp-broker");
      brokers = new Brokers(home, 1);
      producer = brokers.producer();
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    brokers.close();
                    FileUtils.deleteQuietly(home.toFile());
                  }));
    }
  }

  /** Otherwise each later test would wait for minutes, and then not say why. */
  @BeforeEach
  void requireBroker() {
    Child broker = brokers.nodes().get(0);
    assertThat(broker.isAlive()).as(broker::log).isTrue();
    assertThat(broker.isPaused()).as("an earlier test left the broker paused").isFalse();
  }

  @AfterEach
  void stopServers() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  <T extends AutoCloseable> T stoppedLater(T server) {
    started.push(server);
    return server;
  }

  void stop(Local server) {
    started.remove(server);
    server.close();
  }

  DatasetGraph connect(String name) {
    return DatabaseMgr.connectDatasetGraph(folder.resolve(name).toString());
  }

  /** Writes to a database that no server has open. */
  void writeOffline(String name, String update) {
    DatasetGraph tdb = connect(name);
    tdb.executeWrite(() -> UpdateExec.dataset(tdb).update(Http.PREFIXES + update).execute());
    TDBInternal.expel(tdb, true);
  }

  void copy(String from, String to) throws IOException {
    Served.copy(folder.resolve(from), folder.resolve(to));
  }

  Local start(String name, boolean writes) throws IOException {
    return start(name, writes, brokers.address(), topic);
  }

  Local start(String name, boolean writes, String address, String log) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("client.properties"),
            "heartbeat.interval.ms=100\nauto.commit.interval.ms=500\n" + PATIENT + properties);
    DatasetGraph tdb = connect(name);
    Replica replica;
    try {
      replica =
          new KafkaReplicas()
              .follow(
                  SpecQP.wrap(tdb, settings),
                  new Replica.Source(address, log, config, deadLetters, maxStaleness));
    } catch (RuntimeException e) {
      TDBInternal.expel(tdb, true);
      throw e;
    }
    DataService.Builder service =
        DataService.newBuilder(replica.dataset())
            .addEndpoint(Operation.Query, "sparql")
            .addEndpoint(writes ? Operation.GSP_RW : Operation.GSP_R, "data");
    if (writes) {
      service.addEndpoint(Operation.Update, "update").addEndpoint(Operation.Patch, "patch");
    }
    FusekiServer fuseki =
        FusekiServer.create()
            .add("/ds", service)
            .enableMetrics(true)
            .loopback(true)
            .port(0)
            .start();
    return stoppedLater(new Local(tdb, fuseki, replica, new Http(fuseki.getHttpPort())));
  }

  Local writer(String name) throws IOException {
    Local server = start(name, true);
    Child.await("the election", server.http()::isWriter);
    return server;
  }

  Local reader(String name) throws IOException {
    Local server = start(name, false);
    Child.await("a reader", server.http()::isReady);
    return server;
  }

  static void createTopic(String name, Map<String, String> settings) throws Exception {
    brokers
        .admin()
        .createTopics(List.of(new NewTopic(name, 1, (short) 1).configs(settings)))
        .all()
        .get();
    Child.await("the topic", () -> brokers.areInSync(name));
  }

  static void configure(String name, String setting, String value) throws Exception {
    AlterConfigOp set =
        new AlterConfigOp(new ConfigEntry(setting, value), AlterConfigOp.OpType.SET);
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
    brokers.admin().incrementalAlterConfigs(Map.of(resource, List.of(set))).all().get();
  }

  /** Returns the offsets that Kafka's tools show for the groups with a prefix. */
  List<Long> readUpTo(String prefix) {
    Admin admin = brokers.admin();
    return admin.listGroups().all().toCompletionStage().toCompletableFuture().join().stream()
        .map(GroupListing::groupId)
        .filter(group -> group.startsWith(prefix))
        .map(group -> admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
        .flatMap(
            offsets -> offsets.toCompletionStage().toCompletableFuture().join().values().stream())
        .map(OffsetAndMetadata::offset)
        .sorted()
        .toList();
  }

  /** Runs a command of {@code specqp} on a folder and a topic, to its end. */
  Child command(String name, String database, String log) {
    List<String> arguments =
        List.of(
            "org.specqp.cli.Main",
            name,
            "--loc",
            database,
            "--kafka",
            brokers.address(),
            "--topic",
            log,
            "--kafka-config",
            "client.properties");
    Child command =
        stoppedLater(
            new Child(
                Child.JAVA,
                Child.FRUGAL,
                Child.CLASSPATH,
                arguments,
                folder.resolve(UUID.randomUUID() + ".log")));
    command.exitStatus();
    return command;
  }

  /** Sends a record as any program would, and returns its offset. */
  long produce(String type, String text) {
    try {
      return producer
          .send(Brokers.record(topic, type, TURTLE.equals(type) ? Http.PREFIXES + text : text))
          .get()
          .offset();
    } catch (ExecutionException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  static String awaitProblem(Http server, String part) {
    Child.await(part, () -> String.valueOf(server.state().get("problem")).contains(part));
    return server.state().get("problem").getAsString();
  }

  static void assertRefused(Http.Reply reply, int status, String part) {
    assertThat(reply.status()).as(reply.body()).isEqualTo(status);
    assertThat(reply.body()).contains(part);
  }

  /** Returns the data, which must be the same on all. */
  static List<String> assertSame(long offset, Http... servers) {
    List<String> quads = servers[0].quads(offset);
    for (Http server : servers) {
      assertThat(server.quads(offset)).isEqualTo(quads);
      assertThat(server.state().get("digest")).isEqualTo(servers[0].state().get("digest"));
    }
    return quads;
  }
}
