package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Things that go wrong at the worst moment, which an interceptor in the writer's client picks. */
class FailuresIT extends WithBroker {
  private static final AtomicReference<Runnable> BEFORE_LAST_PART = new AtomicReference<>();
  private static final AtomicReference<Runnable> BEFORE_COMMIT = new AtomicReference<>();
  private static final String LARGE =
      "INSERT DATA { :a :first 1 ; :long '" + "x".repeat(600_000) + "' ; :last 1 }";

  /** Runs a task once, at one of two moments of a commit. */
  public static final class Hook
      implements ProducerInterceptor<byte[], byte[]>, ConsumerInterceptor<byte[], byte[]> {
    private static void run(AtomicReference<Runnable> task) {
      Optional.ofNullable(task.getAndSet(null)).ifPresent(Runnable::run);
    }

    @Override
    public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
      if (record.headers().lastHeader("SpecQP-Commit") != null) {
        run(BEFORE_LAST_PART);
      }
      return record;
    }

    @Override
    public void onAcknowledgement(RecordMetadata metadata, Exception exception) {
      run(BEFORE_COMMIT);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
      return records;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @BeforeEach
  void hook() {
    properties =
        "max.block.ms=4000\ndefault.api.timeout.ms=4000\ninterceptor.classes="
            + Hook.class.getName();
  }

  @Test
  void aRecordThatOvertakesACommitIsAppliedBeforeItEverywhere() throws IOException {
    Http writer = writer("a").http();
    Http reader = reader("b").http();

    for (String update : List.of(LARGE, "DELETE DATA { :a :first 1 }")) {
      BEFORE_LAST_PART.set(
          () -> {
            Child.sleep(300);
            produce(
                PATCH,
                "D <http://example.org/a> <http://example.org/last> 1 .\nA <http://example.org/a> <http://example.org/first> 1 .");
          });
      long offset = writer.update(update).ok().offset();
      assertThat(writer.query("ASK {}", -1).offset()).isEqualTo(offset);
      assertThat(assertSame(offset, writer, reader)).hasSize(update.equals(LARGE) ? 3 : 1);
    }
  }

  @Test
  void aServerThatStopsBetweenThePartsOfACommitLosesNone() throws IOException {
    Http writer = writer("a").http();
    BEFORE_LAST_PART.set(
        () -> {
          Child.sleep(300);
          produce(TURTLE, ":good :n 1 .");
          produce(TURTLE, "oops");
        });

    assertRefused(writer.update(LARGE), 409, "cannot be applied");
    started.forEach(server -> ((Local) server).close());
    started.clear();
    deadLetters = topic + "-dead";
    List<ConsumerRecord<byte[], byte[]>> log = brokers.read(topic);
    assertThat(reader("a").http().quads(log.get(log.size() - 1).offset())).hasSize(4);
  }

  @Test
  void aWriterThatIsFencedInTheMiddleOfACommitKeepsNothingOfIt() throws IOException {
    Http writer = writer("a").http();
    Map<String, Object> rival =
        Map.of("bootstrap.servers", brokers.address(), "transactional.id", "specqp-" + topic);
    BEFORE_LAST_PART.set(
        () -> {
          Child.sleep(300);
          try (KafkaProducer<byte[], byte[]> fence =
              new KafkaProducer<>(rival, new ByteArraySerializer(), new ByteArraySerializer())) {
            fence.initTransactions();
          }
        });

    assertRefused(writer.update(LARGE), 503, "Nothing was written");
    Child.await("a new term", writer::isWriter);
    long offset = writer.update("INSERT DATA { :a :b :c }").ok().offset();
    assertThat(assertSame(offset, writer, reader("b").http())).containsExactly(",a,b,c");
  }

  @Test
  void anOpenTransactionIsReportedAndNoWriteBehindItIsCalledDone() throws Exception {
    Http writer = writer("a").http();
    Http reader = reader("b").http();
    Map<String, Object> other =
        Map.of(
            "bootstrap.servers",
            brokers.address(),
            "transactional.id",
            "other-" + topic,
            "transaction.timeout.ms",
            600_000);

    try (KafkaProducer<byte[], byte[]> open =
        new KafkaProducer<>(other, new ByteArraySerializer(), new ByteArraySerializer())) {
      open.initTransactions();
      open.beginTransaction();
      BEFORE_LAST_PART.set(
          () -> {
            Future<RecordMetadata> sent =
                open.send(Brokers.record(topic, null, "<a:a> <a:b> <a:c> ."));
            Child.await("the other record", sent::isDone);
          });
      assertRefused(writer.update("INSERT DATA { :held :back 1 }"), 504, "not applied yet");
      for (Http server : List.of(writer, reader)) {
        awaitProblem(server, "open transaction at offset");
        assertThat(server.state().get("lag").getAsLong()).isPositive();
        assertThat(server.isReady()).isTrue();
      }
      assertThat(writer.isWriter()).isFalse();
      assertRefused(writer.update("INSERT DATA { :never :kept 1 }"), 503, "open transaction");
      open.abortTransaction();
    }
    Child.await("writes", writer::isWriter);
    assertThat(assertSame(writer.update("INSERT DATA { :a :b :c }").ok().offset(), writer, reader))
        .containsExactly(",a,b,c", ",held,back,1");
  }

  @Test
  void aCommitThatOutlastsItsTimeoutIsRefusedForGood() throws IOException {
    properties += "\ntransaction.timeout.ms=4000";
    Http writer = writer("a").http();
    BEFORE_LAST_PART.set(() -> Child.sleep(4100));

    assertRefused(writer.update(LARGE), 413, "transaction.timeout.ms (4000)");
    Child.await("a small write", () -> writer.update("INSERT DATA { :a :b :c }").isOk());
    assertThat(writer.quads(-1)).containsExactly(",a,b,c");
  }

  @Test
  void withoutABrokerReadsGoOnAndACommitInDoubtIsSettledLater() throws IOException {
    Http writer = writer("a").http();
    Http reader = reader("b").http();
    long offset = writer.update("INSERT DATA { :ada a :singer }").ok().offset();
    reader.quads(offset);
    Child broker = brokers.nodes().get(0);

    BEFORE_COMMIT.set(broker::pause);
    try {
      assertRefused(writer.update("INSERT DATA { :in :doubt 1, 2 }"), 504, "whole or not at all");
      awaitProblem(writer, "no broker");
      awaitProblem(reader, "no broker");
      assertRefused(writer.update("INSERT DATA { :never :kept 1 }"), 503, "no broker");
      assertThat(writer.isWriter()).isFalse();
      for (Http server : List.of(writer, reader)) {
        assertThat(server.query(SINGERS, offset).rows()).hasSize(1);
        assertThat(server.isReady()).isTrue();
      }
    } finally {
      BEFORE_COMMIT.set(null);
      broker.resume();
    }
    Child.await("the recovery", () -> writer.update("INSERT DATA { :a :b :c }").isOk());
    List<String> quads = assertSame(writer.state().get("offset").getAsLong(), writer, reader);
    assertThat(quads.size())
        .as("%s", quads)
        .isEqualTo(2 * brokers.read(topic).size() - 2)
        .isIn(2, 4);
  }

  @Test
  void aServerStartsAndAnswersWhileNoBrokerDoes() throws IOException {
    Local first = writer("a");
    long offset = first.http().update("INSERT DATA { :ada a :singer }").ok().offset();
    stop(first);

    try (ServerSocket silent = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      Http alone = start("a", true, "127.0.0.1:" + silent.getLocalPort(), topic).http();
      assertThat(alone.query(SINGERS, offset).rows()).hasSize(1);
      assertRefused(alone.update("CLEAR ALL"), 503, "no broker");
      assertThat(alone.isReady()).isFalse();
    }
  }

  @Test
  void saslOverTlsWorksAndNoFailureShowsTheSecret() throws IOException {
    String trust =
        "ssl.truststore.location=%s\nssl.truststore.password=%s\n"
            .formatted(brokers.keys(), Brokers.PASSWORD);
    String login =
        "security.protocol=SASL_SSL\nsasl.mechanism=PLAIN\nsasl.jaas.config="
            + "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"specqp\" ";

    properties = trust + login + "password=\"" + Brokers.PASSWORD + "\";";
    Http writer = start("a", true, brokers.saslAddress(), topic).http();
    Child.await("the election", writer::isWriter);
    writer.update("INSERT DATA { :a :b :c }").ok();

    properties = trust + login + "password=\"hunter2\";";
    Http wrong = start("b", true, brokers.saslAddress(), topic).http();
    awaitProblem(wrong, "Authentication failed");
    assertThat(
            wrong.get("/$/ready").body()
                + wrong.get("/$/metrics").body()
                + wrong.update("CLEAR ALL").body())
        .doesNotContain("hunter2");

    properties = login + "password=\"hunter2\";";
    assertThat(awaitProblem(start("d", false, brokers.saslAddress(), topic).http(), "TLS failed"))
        .contains("certification path");

    properties = trust + login + "password=my hunter2;";
    assertThatThrownBy(() -> start("c", false, brokers.saslAddress(), topic))
        .hasMessageContainingAll("client.properties", "[hidden]")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }
}
