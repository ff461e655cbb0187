package org.specqp.fuseki;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/**
 * A ranked dataset that follows a log. This is all that a server knows of one, so that only the
 * Kafka module needs Kafka. Offsets are those of the last record applied, and -1 before the first.
 */
public interface Replica extends AutoCloseable {
  /** The header in which a reply gives its offset. */
  String OFFSET_HEADER = "SpecQP-Offset";

  /** The parameter by which a request asks for an offset, or a later one. */
  String MIN_OFFSET = "minOffset";

  /**
   * Which log to follow, and how.
   *
   * @param maxStaleness the {@link Status#staleness} past which the server is not ready
   */
  record Source(
      String brokers,
      String topic,
      @Nullable Path clientConfig,
      @Nullable String deadLetters,
      @Nullable Duration maxStaleness) {
    /** With no limit on staleness. */
    public Source(
        String brokers, String topic, @Nullable Path clientConfig, @Nullable String deadLetters) {
      this(brokers, topic, clientConfig, deadLetters, null);
    }

    /** Reads the limit that a flag or property gives. The log's end is asked twice a second. */
    public static @Nullable Duration staleness(String name, @Nullable String seconds) {
      if (seconds != null && NumberUtils.toInt(seconds) < 2) {
        throw new BadInputException(
            "%s must be a whole number of seconds, 2 or more, not '%s'".formatted(name, seconds));
      }
      return seconds == null ? null : Duration.ofSeconds(NumberUtils.toInt(seconds));
    }
  }

  /** What {@link java.util.ServiceLoader} finds in the Kafka module. */
  interface Provider {
    /** Starts to follow a log. The data must be ranked, and in TDB2. */
    Replica follow(DatasetGraph ranked, Source source);

    /** Makes a plain TDB2 database the start of a new log, and returns its offset there. */
    long startLog(DatasetGraph tdb, Source source);

    /** Deletes the records that a plain TDB2 backup has, and returns the first offset kept. */
    long trimLog(DatasetGraph backup, Source source);
  }

  /**
   * A replica's state at one moment.
   *
   * @param lag how many offsets of the log were still to be read when the broker last said
   * @param digest the same on all servers that hold the same data
   * @param settings the same on all servers that rank alike
   * @param mismatch how this server's settings differ from those of the last writer
   * @param problem why the log is not being followed, or this server cannot write to it
   * @param staleness how long ago the log is last known to have held no more than is applied
   * @param warnings settings of the topic that put data at risk
   */
  record Status(
      long offset,
      long lag,
      boolean caughtUp,
      boolean connected,
      boolean writer,
      String digest,
      String settings,
      Optional<String> mismatch,
      Optional<String> problem,
      Duration staleness,
      List<String> warnings) {}

  /** Finds the replica behind any wrappers, if there is one. */
  static @Nullable Replica of(DatasetGraph dataset) {
    if (dataset instanceof Replica replica) {
      return replica;
    }
    return dataset instanceof DatasetGraphWrapper wrapper ? of(wrapper.getWrapped()) : null;
  }

  /** Returns the dataset to serve, whose transactions may throw {@link RefusalException}. */
  DatasetGraph dataset();

  Status status();

  /** Lets this server stand for election as the one that writes. */
  void offerToWrite();

  /** Returns whether everything up to the offset was applied within the time. */
  boolean await(long offset, long millis);

  /** Runs a request, and reports each offset that its transactions read or commit. */
  void observe(LongConsumer offsets, Runnable request);

  @Override
  void close();
}
