package org.specqp.kafka;

import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListSet;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;

/**
 * Applies entries to the local copy, many in one transaction. Each is checked as if it were
 * committed alone, so its outcome does not depend on how a server happened to batch them.
 */
final class Applier {
  private static final Logger LOG = LoggerFactory.getLogger(Applier.class);
  private static final int LONGEST_REASON = 1000;
  private static final int REMEMBERED_REFUSALS = 1000;

  private final Replication replication;
  private final Notices notices;
  private final NavigableSet<Long> refusedCommits = new ConcurrentSkipListSet<>();

  /** Why an entry cannot be applied, and whether its writer could, on the very same data. */
  private record Refusal(int index, String reason, boolean writerAccepted) {}

  Applier(Replication replication, Notices notices) {
    this.replication = replication;
    this.notices = notices;
  }

  /** Tells whether a server's recent commit was passed on, because of a record just before it. */
  boolean refused(long offset) {
    return refusedCommits.contains(offset);
  }

  /** Returns false if following has to stop at one of the entries. */
  boolean apply(List<Entry> entries) {
    for (List<Entry> rest = entries; !rest.isEmpty(); ) {
      Refusal refusal = commit(rest);
      if (refusal == null) {
        break;
      }
      if (!apply(rest.subList(0, refusal.index())) || !passOn(rest.get(refusal.index()), refusal)) {
        return false;
      }
      rest = rest.subList(refusal.index() + 1, rest.size());
    }
    return true;
  }

  /** Commits all of the entries, or none. */
  private @Nullable Refusal commit(List<Entry> entries) {
    try (LocalCopy.Transaction transaction = replication.copy().begin()) {
      Position position = transaction.start();
      for (int i = 0; i < entries.size(); i++) {
        Entry entry = entries.get(i);
        if (entry.offset() <= position.offset()) {
          continue;
        }
        requireSameBase(position, entry);
        Entry.Commit commit = entry.commit();
        boolean sameData = commit != null && commit.after() == position.offset();
        try {
          entry.read(replication.topic().log(), transaction.edits()::apply);
          transaction.check();
        } catch (BadInputException e) {
          String reason = StringUtils.abbreviate(String.valueOf(e.getMessage()), LONGEST_REASON);
          return new Refusal(i, reason, sameData);
        }
        long digest = transaction.edits().digest();
        if (commit != null && sameData && commit.digest() != digest) {
          throw new DivergedException(
              "at offset %d the data differs from the writer's; replace this server's folder with a copy of that one's"
                  .formatted(entry.offset()));
        }
        position =
            position
                .at(replication.topic().log(), RecordId.of(entry.last()), entry.next())
                .with(digest, commit == null ? position.settings() : commit.settings());
      }
      transaction.commit(position);
      replication.progress().readUpTo(position.next());
      if (!position.settings().equals(transaction.start().settings())) {
        replication.fingerprint().mismatch(position.settings()).ifPresent(LOG::warn);
      }
      return null;
    }
  }

  private static void requireSameBase(Position position, Entry entry) {
    String base = Objects.requireNonNullElse(Entry.header(entry.last(), Entry.BASE), "0");
    if (position.offset() < 0 && !base.equals(Long.toHexString(position.digest()))) {
      throw new DivergedException(
          base.equals("0")
              ? "the log began empty, but this database has data of its own; empty its folder, or name a new topic"
              : "the log began with a loaded database that this one is not; start from a copy of another server's folder");
    }
  }

  private boolean passOn(Entry entry, Refusal refusal) {
    String problem =
        "the record at offset %d cannot be applied: %s".formatted(entry.offset(), refusal.reason());
    if (refusal.writerAccepted()) {
      replication
          .progress()
          .stop(
              problem + ". Its writer accepted it, so start this server with that one's settings");
      return false;
    }
    if (!notices.takesDeadLetters()) {
      replication
          .progress()
          .stop(
              problem
                  + ". To pass it on, start every server with --dead-letters TOPIC (sq:deadLetters)");
      return false;
    }
    notices.passOn(entry, refusal.reason());
    LOG.warn("A dead letter: {}", problem);
    if (entry.commit() != null) {
      refusedCommits.add(entry.offset());
      if (refusedCommits.size() > REMEMBERED_REFUSALS) {
        refusedCommits.pollFirst();
      }
    }
    try (LocalCopy.Transaction skip = replication.copy().begin()) {
      skip.commit(
          skip.start().at(replication.topic().log(), RecordId.of(entry.last()), entry.next()));
    }
    return true;
  }
}
