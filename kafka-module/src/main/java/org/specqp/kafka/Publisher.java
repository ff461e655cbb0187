package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.riot.WebContent;
import org.apache.jena.web.HttpSC;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.specqp.fuseki.RefusalException;

/**
 * One term of office as the writer. Its producer has fenced all earlier ones. A failure that it
 * cannot abort ends the term: only the next one can learn what became of a commit under way.
 */
final class Publisher implements AutoCloseable {
  /** Room in a record for its headers and for Kafka's framing. */
  private static final int OVERHEAD_BYTES = 512;

  /** In smaller parts, a write would be mostly headers. */
  private static final int SMALLEST_PART_BYTES = 512;

  private final ReentrantLock turn = new ReentrantLock(true);
  private final Replication replication;
  private final KafkaProducer<byte[], byte[]> producer;
  private final long termStart;
  private volatile boolean open = true;
  private volatile long lastCommitted = -1;
  private volatile long lastSent;

  /** Falls when the brokers refuse a part, as we may not be allowed to read their limit. */
  private int partBytes = Spool.BYTES_PER_RECORD;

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
      lastSent = replication.clients().receipt(producer.send(record(new byte[0]))).offset();
      termStart = lastSent + 1;
      producer.abortTransaction();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Writes hold this from before they catch up until they end. */
  Lock turn() {
    return turn;
  }

  boolean isOpen() {
    return open;
  }

  /** Returns the offset before which all commits of earlier terms are. */
  long termStart() {
    return termStart;
  }

  /** Returns up to where the log must be read for the local copy to have every writer's commits. */
  long mustRead() {
    return lastCommitted < 0 ? termStart : lastCommitted + 1;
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
    Receipt receipt = sendInTime(patch, about);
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

  /** Sends all parts, in sizes that the topic takes, and leaves the transaction open. */
  private Receipt sendInTime(Spool patch, Entry.Commit about) {
    long least = replication.progress().read();
    while (true) {
      long limit =
          Math.min(
              replication.topic().settings().maxMessageBytes(),
              replication.clients().maxRequestBytes());
      int bytes = (int) Math.max(SMALLEST_PART_BYTES, Math.min(partBytes, limit - OVERHEAD_BYTES));
      long start = System.nanoTime();
      try {
        Receipt receipt = send(patch, about, bytes, start);
        if (receipt.first() < least) {
          throw new KafkaException("the topic has lost records, or was made again");
        }
        return receipt;
      } catch (RuntimeException e) {
        boolean tooLarge = ExceptionUtils.indexOfType(e, RecordTooLargeException.class) >= 0;
        if (!tooLarge && isLate(start) && !Clients.isTimeout(e)) {
          throw tooMuch(
              "sending it took longer than transaction.timeout.ms (%d); split it, or raise that in the client properties"
                  .formatted(replication.clients().transactionTimeout().toMillis()));
        } else if (tooLarge && bytes == SMALLEST_PART_BYTES) {
          throw tooMuch(
              "Kafka refuses even parts of %d bytes; raise the topic's max.message.bytes, or the client's max.request.size"
                  .formatted(bytes));
        } else if (!tooLarge || !abort()) {
          throw failure(
              HttpSC.SERVICE_UNAVAILABLE_503, "Nothing was written, as Kafka did not take it", e);
        }
        partBytes = bytes / 2;
      }
    }
  }

  private boolean isLate(long start) {
    return System.nanoTime() - start > replication.clients().transactionTimeout().toNanos();
  }

  /** The brokers abort a late transaction only now and then, which would leave it to chance. */
  private void requireInTime(long start) {
    if (isLate(start)) {
      throw new KafkaException("the transaction has timed out");
    }
  }

  /** Refuses a write that would fail again. The term goes on if it can. */
  private RefusalException tooMuch(String reason) {
    if (!abort()) {
      close();
    }
    return new RefusalException(HttpSC.PAYLOAD_TOO_LARGE_413, "Nothing was written: " + reason);
  }

  private boolean abort() {
    try {
      producer.abortTransaction();
      return true;
    } catch (KafkaException | IllegalStateException e) {
      return false;
    }
  }

  private Receipt send(Spool patch, Entry.Commit about, int bytes, long start) {
    producer.beginTransaction();
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    patch.split(
        bytes,
        (piece, number, last) -> {
          requireInTime(start);
          ProducerRecord<byte[], byte[]> record = record(piece);
          record.headers().add(Entry.PART, Integer.toString(number).getBytes(UTF_8));
          if (last) {
            record.headers().add(Entry.COMMIT, about.text().getBytes(UTF_8));
          }
          sent.add(producer.send(record));
        });
    List<Long> offsets = new ArrayList<>();
    for (Future<RecordMetadata> part : sent) {
      offsets.add(replication.clients().receipt(part).offset());
      requireInTime(start);
    }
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
