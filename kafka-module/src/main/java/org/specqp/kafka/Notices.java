package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.apache.jena.riot.WebContent;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.specqp.fuseki.Replica;

/** The two things that any server may send: a dead letter, and the first record of a log. */
final class Notices implements AutoCloseable {
  private final Clients clients;
  private final Topic topic;
  private final @Nullable String deadLetters;
  private @Nullable KafkaProducer<byte[], byte[]> producer;

  Notices(Clients clients, Topic topic, @Nullable String deadLetters) {
    this.clients = clients;
    this.topic = topic;
    this.deadLetters = deadLetters;
  }

  boolean takesDeadLetters() {
    return deadLetters != null;
  }

  /** Every server sends its own copy, under one key, so that Kafka's compaction leaves one. */
  void passOn(Entry bad, String reason) {
    String name = Objects.requireNonNull(deadLetters);
    String key = topic.log() + "/" + bad.offset();
    Spool parts = bad.parts();
    try {
      if (producer == null && !topic.exists(name)) {
        topic.create(name, Map.of("cleanup.policy", "compact", "max.message.bytes", "33554432"));
      }
      if (parts == null) {
        sendLetter(key, bad.last().value(), bad, reason);
      } else {
        parts.split(
            Spool.BYTES_PER_RECORD,
            (piece, number, last) -> sendLetter(key + "/" + number, piece, bad, reason));
      }
    } catch (KafkaException e) {
      throw new DeadLetterException(bad.offset(), name, e);
    }
  }

  private void sendLetter(String key, byte[] value, Entry bad, String reason) {
    ProducerRecord<byte[], byte[]> letter = letter(key, value, bad, reason);
    for (Header header : bad.last().headers()) {
      if (!header.key().startsWith("SpecQP-")) {
        letter.headers().add(header);
      }
    }
    try {
      send(letter);
    } catch (RecordTooLargeException | RecordBatchTooLargeException e) {
      // Empty and not null, which a compacted topic would take for a deletion.
      ProducerRecord<byte[], byte[]> bare = letter(key, new byte[0], bad, reason);
      String omitted = "too large; read offset %d of %s".formatted(bad.offset(), topic.name());
      bare.headers().add("SpecQP-Omitted", omitted.getBytes(UTF_8));
      send(bare);
    }
  }

  private ProducerRecord<byte[], byte[]> letter(
      String key, byte[] value, Entry bad, String reason) {
    ProducerRecord<byte[], byte[]> letter =
        new ProducerRecord<>(deadLetters, key.getBytes(UTF_8), value);
    letter.headers().add(Replica.OFFSET_HEADER, Long.toString(bad.offset()).getBytes(UTF_8));
    letter.headers().add("SpecQP-Error", reason.getBytes(UTF_8));
    return letter;
  }

  /** Says which data the log begins with. If several servers do, the first one counts. */
  void announceBase(long digest) {
    ProducerRecord<byte[], byte[]> base = new ProducerRecord<>(topic.name(), 0, null, new byte[0]);
    base.headers().add(Entry.CONTENT_TYPE, WebContent.contentTypePatch.getBytes(UTF_8));
    base.headers().add(Entry.BASE, Long.toHexString(digest).getBytes(UTF_8));
    send(base);
  }

  private void send(ProducerRecord<byte[], byte[]> record) {
    if (producer == null) {
      producer = clients.producer(false);
    }
    clients.receipt(producer.send(record));
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close(Duration.ZERO);
      producer = null;
    }
  }
}
