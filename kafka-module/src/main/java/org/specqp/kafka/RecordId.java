package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Objects;
import java.util.Optional;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Tells a record from one that took its offset after the log had lost its tail. It is stored, so
 * changing the hash needs a new format of {@link Position}.
 *
 * @param epoch that of the broker which led when the record was written; -1 if unknown
 * @param hash for where the epoch is unknown, as to a producer; 0 if unknown too
 */
record RecordId(long offset, int epoch, long hash) {
  static RecordId at(long offset) {
    return new RecordId(offset, -1, 0);
  }

  static RecordId of(ConsumerRecord<byte[], byte[]> record) {
    String commit = Entry.header(record, Entry.COMMIT);
    return new RecordId(
        record.offset(),
        record.leaderEpoch().orElse(-1),
        commit != null
            ? hash(commit.getBytes(UTF_8))
            : hash(Objects.requireNonNullElse(record.value(), new byte[0])) + record.timestamp());
  }

  /** Returns what a writer knows of the last record of its own commit. */
  static RecordId of(long offset, Entry.Commit commit) {
    return new RecordId(offset, -1, hash(commit.text().getBytes(UTF_8)));
  }

  private static long hash(byte[] bytes) {
    return MurmurHash3.hash128x64(bytes)[0];
  }

  Optional<Integer> leaderEpoch() {
    return epoch < 0 ? Optional.empty() : Optional.of(epoch);
  }

  boolean matches(ConsumerRecord<byte[], byte[]> record) {
    if (record.offset() != offset) {
      return false;
    }
    RecordId found = of(record);
    return (epoch < 0 || found.epoch < 0 || epoch == found.epoch)
        && (hash == 0 || hash == found.hash);
  }
}
