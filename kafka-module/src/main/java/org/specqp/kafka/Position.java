package org.specqp.kafka;

import org.apache.commons.lang3.StringUtils;
import org.specqp.BadInputException;
import org.specqp.SQ;

/**
 * Where a database stands in its log. It is kept as a prefix of the dataset, the one thing besides
 * quads that TDB2 both commits with the data and carries through a compaction.
 *
 * @param log the topic's name and id, as in "writes/Hx3q..."
 * @param last the last record that was applied or passed on
 * @param next where reading resumes, which can be before that record within a large commit
 * @param digest the {@link Digest} of all quads
 * @param settings the {@link Fingerprint} of the server that wrote last; empty if none has
 * @param stamp the state of TDB2's files that the digest was last known to describe
 */
record Position(String log, RecordId last, long next, long digest, String settings, String stamp) {
  static final String PREFIX = "specqp-log";

  /** Knows its last record by the offset alone. */
  private static final String FIRST_FORMAT = SQ.NS + "log:1";

  private static final String FORMAT = SQ.NS + "log:2";

  static Position parse(String iri) {
    String[] fields = iri.split(",", -1);
    boolean first = fields.length == 7 && fields[0].equals(FIRST_FORMAT);
    if (!first && !(fields.length == 9 && fields[0].equals(FORMAT))) {
      throw unreadable(iri);
    }
    try {
      long offset = Long.parseLong(fields[2]);
      return new Position(
          fields[1],
          first
              ? RecordId.at(offset)
              : new RecordId(offset, Integer.parseInt(fields[7]), Long.parseLong(fields[8])),
          Long.parseLong(fields[3]),
          Long.parseLong(fields[4]),
          fields[5],
          fields[6]);
    } catch (NumberFormatException e) {
      throw unreadable(iri);
    }
  }

  private static BadInputException unreadable(String iri) {
    return new BadInputException(
        "the database's place in its log was written by a newer Spec-QP, or is damaged: " + iri);
  }

  String iri() {
    return StringUtils.joinWith(
        ",", FORMAT, log, offset(), next, digest, settings, stamp, last.epoch(), last.hash());
  }

  /** Returns the offset of the last record; -1 before the first. */
  long offset() {
    return last.offset();
  }

  /** Returns where a new reader starts: it must find the last record still in the log. */
  long resumeAt() {
    return Math.max(0, Math.min(next, offset()));
  }

  /** Tells whether the data was loaded before the log began, and the log has yet to confirm it. */
  boolean awaitsBase() {
    return offset() < 0 && digest != 0;
  }

  Position at(String newLog, RecordId newLast, long newNext) {
    return new Position(newLog, newLast, newNext, digest, settings, stamp);
  }

  Position with(long newDigest, String newSettings) {
    return new Position(log, last, next, newDigest, newSettings, stamp);
  }

  Position stamped(String newStamp) {
    return new Position(log, last, next, digest, settings, newStamp);
  }
}
