package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.riot.RiotException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/**
 * What is applied as a whole: one record, or all records of one commit.
 *
 * @param last the record that completes it, and gives it its offset
 * @param parts the text of all its records, if it has several
 * @param next where reading must resume once it is applied
 */
record Entry(ConsumerRecord<byte[], byte[]> last, @Nullable Spool parts, long next) {
  static final String CONTENT_TYPE = "Content-Type";

  /** On each record of a server's commit: its number, from 0. */
  static final String PART = "SpecQP-Part";

  /** On the last record of a server's commit: a {@link Commit}. */
  static final String COMMIT = "SpecQP-Commit";

  /** On the first record of a log that begins with loaded data: the digest of that data. */
  static final String BASE = "SpecQP-Base";

  /**
   * What a writer says of its commit.
   *
   * @param after the offset of the data that the write ran on
   * @param digest that of the data which it left
   */
  record Commit(long after, long digest, String settings) {
    private static final Pattern TEXT =
        Pattern.compile("(-?\\d{1,18}) (\\p{XDigit}{1,16}) ([\\p{XDigit}-]+)");

    static @Nullable Commit parse(@Nullable String header) {
      Matcher fields = TEXT.matcher(String.valueOf(header));
      return fields.matches()
          ? new Commit(
              Long.parseLong(fields.group(1)),
              Long.parseUnsignedLong(fields.group(2), 16),
              fields.group(3))
          : null;
    }

    String text() {
      return after + " " + Long.toHexString(digest) + " " + settings;
    }
  }

  static @Nullable String header(ConsumerRecord<byte[], byte[]> record, String name) {
    String value = null;
    for (Header header : record.headers()) {
      if (header.key().equalsIgnoreCase(name) && header.value() != null) {
        value = new String(header.value(), UTF_8);
      }
    }
    return value;
  }

  long offset() {
    return last.offset();
  }

  @Nullable Commit commit() {
    return Commit.parse(header(last, COMMIT));
  }

  /** Passes on its changes, or throws {@link BadInputException}. */
  void read(String log, Consumer<Change> changes) {
    if (parts != null) {
      try (InputStream in = parts.open()) {
        Patches.read(in, changes);
      } catch (RiotException e) {
        throw new BadInputException(String.valueOf(e.getMessage()), e);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    } else if (header(last, PART) != null
        && !("0".equals(header(last, PART)) && commit() != null)) {
      throw new BadInputException("it is a part of a commit whose other parts are missing");
    } else if (last.value() != null) {
      RecordReader.read(last.value(), header(last, CONTENT_TYPE), log + "/" + offset())
          .forEach(changes);
    }
  }

  void discard() {
    if (parts != null) {
      parts.close();
    }
  }
}
