package org.specqp.kafka;

import org.specqp.BadInputException;
import org.specqp.SQ;

/**
 * Where a database stands in its log. It is kept as a prefix of the dataset, the one thing besides
 * quads that TDB2 both commits with the data and carries through a compaction.
 *
 * @param log the topic's name and id, as in "writes/Hx3q..."
 * @param offset the last record that was applied or passed on; -1 before the first
 * @param next where reading resumes, which can be before {@code offset} within a large commit
 * @param digest the {@link Digest} of all quads
 * @param settings the {@link Fingerprint} of the server that wrote last; empty if none has
 * @param stamp the state of TDB2's files that the digest was last known to describe
 */
record Position(String log, long offset, long next, long digest, String settings, String stamp) {
  static final String PREFIX = "specqp-log";
  private static final String FORMAT = SQ.NS + "log:1";

  static Position parse(String iri) {
    String[] fields = iri.split(",", -1);
    if (fields.length != 7 || !fields[0].equals(FORMAT)) {
      throw new BadInputException(
          "the database's place in its log was written by a newer Spec-QP, or is damaged: " + iri);
    }
    return new Position(
        fields[1],
        Long.parseLong(fields[2]),
        Long.parseLong(fields[3]),
        Long.parseLong(fields[4]),
        fields[5],
        fields[6]);
  }

  String iri() {
    return FORMAT + "," + log + "," + offset + "," + next + "," + digest + "," + settings + ","
        + stamp;
  }

  /** Tells whether the data was loaded before the log began, and the log has yet to confirm it. */
  boolean awaitsBase() {
    return offset < 0 && digest != 0;
  }

  Position at(String newLog, long newOffset, long newNext) {
    return new Position(newLog, newOffset, newNext, digest, settings, stamp);
  }

  Position with(long newDigest, String newSettings) {
    return new Position(log, offset, next, newDigest, newSettings, stamp);
  }

  Position stamped(String newStamp) {
    return new Position(log, offset, next, digest, settings, newStamp);
  }
}
