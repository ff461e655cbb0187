package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.apache.jena.riot.WebContent;
import org.apache.jena.web.HttpSC;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.specqp.fuseki.RefusalException;

/**
 * One term of office as the writer. Its producer has fenced all earlier ones, and any failure ends
 * the term: only the next one can learn what became of a commit that was under way.
 */
final class Publisher implements AutoCloseable {
  private final Replication replication;
  private final KafkaProducer<byte[], byte[]> producer;
  private volatile boolean open = true;
  private volatile long lastCommitted = -1;
  private volatile long lastSent;

  /** The offsets of a commit's records. */
  record Receipt(long first, long last, int records) {}

  /** Returns once no earlier writer can commit anything more. */
  Publisher(Replication replication) {
    this.replication = replication;
    this.producer = replication.clients().producer(true);
    try {
      producer.initTransactions();
      // Asking for the log's end could reach a deposed broker. A record that is sent and aborted
      // gets an offset past every commit for certain, and no reader sees it.
      producer.beginTransaction();
      lastSent = Clients.answer(producer.send(record(new byte[0]))).offset();
      producer.abortTransaction();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  boolean isOpen() {
    return open;
  }

  /** Returns up to where the log must be read for the local copy to have every writer's commits. */
  long mustRead() {
    return lastCommitted < 0 ? lastSent + 1 : lastCommitted + 1;
  }

  /**
   * Returns the first offset that may hold an unread record, knowing that a marker follows ours.
   */
  long firstUnread() {
    long read = replication.progress().read();
    return read == lastSent + 1 ? read + 1 : read;
  }

  /** Sends a patch as one Kafka transaction, or throws {@link RefusalException}. */
  synchronized Receipt commit(Spool patch, Entry.Commit about) {
    Receipt receipt;
    long least = replication.progress().read();
    try {
      receipt = send(patch, about);
      if (receipt.first() < least) {
        throw new KafkaException("the topic has lost records, or was made again");
      }
    } catch (RuntimeException e) {
      throw failure(
          HttpSC.SERVICE_UNAVAILABLE_503, "Nothing was written, as Kafka did not take it", e);
    }
    try {
      producer.commitTransaction();
    } catch (RuntimeException e) {
      throw failure(
          HttpSC.GATEWAY_TIMEOUT_504,
          "Kafka did not confirm the commit, so the write is kept either whole or not at all; look before you repeat it",
          e);
    }
    lastSent = receipt.last();
    lastCommitted = receipt.last();
    return receipt;
  }

  private Receipt send(Spool patch, Entry.Commit about) {
    producer.beginTransaction();
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    patch.split(
        (piece, number, last) -> {
          ProducerRecord<byte[], byte[]> record = record(piece);
          record.headers().add(Entry.PART, Integer.toString(number).getBytes(UTF_8));
          if (last) {
            record.headers().add(Entry.COMMIT, about.text().getBytes(UTF_8));
          }
          sent.add(producer.send(record));
        });
    List<Long> offsets = sent.stream().map(each -> Clients.answer(each).offset()).toList();
    return new Receipt(offsets.get(0), offsets.get(offsets.size() - 1), offsets.size());
  }

  private ProducerRecord<byte[], byte[]> record(byte[] patch) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(replication.topic().name(), 0, null, patch);
    record.headers().add(Entry.CONTENT_TYPE, WebContent.contentTypePatch.getBytes(UTF_8));
    return record;
  }

  private RefusalException failure(int status, String outcome, RuntimeException cause) {
    String reason =
        open ? replication.clients().describe(cause) : "this server is no longer the writer";
    close();
    return new RefusalException(status, outcome + ": " + reason);
  }

  /** Waits for a commit that is under way. */
  @Override
  public synchronized void close() {
    open = false;
    producer.close(Duration.ZERO);
  }
}
