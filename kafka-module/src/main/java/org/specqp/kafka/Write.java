package org.specqp.kafka;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.apache.jena.shared.JenaException;
import org.apache.jena.web.HttpSC;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;
import org.specqp.fuseki.RefusalException;

/**
 * A client's write on the elected server. It runs on the local copy, which gives its effects and
 * checks them; those go to Kafka, and only then does TDB2 commit. If the server dies in between,
 * its follower finds the commit in the log, as every other server does.
 */
final class Write implements AutoCloseable {
  private static final long PATIENCE_MILLIS = 10_000;

  private final Replication replication;
  private final Publisher publisher;
  private final LocalCopy.Transaction transaction;
  private final Spool patch = new Spool();
  private long changesHash;
  private boolean open = true;
  private @Nullable BadInputException invalid;

  private Write(Replication replication, Publisher publisher, LocalCopy.Transaction transaction) {
    this.replication = replication;
    this.publisher = publisher;
    this.transaction = transaction;
  }

  /** Begins on data that has all that the log has, or throws {@link RefusalException}. */
  @SuppressWarnings("LockNotBeforeTry")
  static Write begin(Replication replication, @Nullable Publisher publisher) {
    Progress progress = replication.progress();
    requireNoProblem(progress);
    if (publisher == null) {
      throw refusal(
          "it is not the writer; send writes to the server whose /$/ready?writable gives 200"
              + progress.problem().map(problem -> " (" + problem + ")").orElse(""));
    }
    long end = end(replication);
    if (end > publisher.firstUnread()) {
      catchUp(progress, end);
    }
    publisher.turn().lock();
    try {
      requireNoProblem(progress);
      // No write builds on a commit that the follower has yet to see in the log.
      catchUp(progress, publisher.mustRead());
      return new Write(replication, publisher, replication.copy().begin());
    } catch (RuntimeException | Error e) {
      publisher.turn().unlock();
      throw e;
    }
  }

  private static void requireNoProblem(Progress progress) {
    Optional<String> problem = progress.writeProblem();
    if (problem.isPresent()) {
      throw refusal(problem.get());
    }
  }

  private static long end(Replication replication) {
    try {
      return replication.topic().end();
    } catch (KafkaException e) {
      throw refusal(replication.clients().describe(e));
    }
  }

  private static void catchUp(Progress progress, long offset) {
    if (!progress.await(offset, PATIENCE_MILLIS)) {
      throw refusal(progress.problem().orElse("it is still catching up with the log"));
    }
  }

  private static RefusalException refusal(String reason) {
    return new RefusalException(
        HttpSC.SERVICE_UNAVAILABLE_503, "This server takes no writes now: " + reason);
  }

  long offset() {
    return transaction.start().offset();
  }

  /**
   * Returns whether anything changed. An invalid change is reported by the commit, where Fuseki
   * cannot lose it.
   */
  boolean apply(Supplier<Change> wanted) {
    try {
      Change change = wanted.get();
      if (!transaction.edits().apply(change)) {
        return false;
      }
      patch.append(Patches.write(change));
      changesHash = hash(changesHash, change);
      return true;
    } catch (BadInputException e) {
      refuse(e);
      return false;
    }
  }

  void refuse(BadInputException reason) {
    invalid = invalid == null ? reason : invalid;
  }

  private static long hash(long before, Change change) {
    return before * 1_000_003 + change.hashCode();
  }

  /** Returns the offset at which the write is part of the log. */
  long commit(LongPredicate wasRefused) {
    if (invalid != null) {
      throw invalid;
    }
    if (patch.isEmpty()) {
      return offset();
    }
    transaction.check();
    requireReadable();
    long unread = publisher.firstUnread();
    Entry.Commit about =
        new Entry.Commit(offset(), transaction.edits().digest(), replication.fingerprint().text());
    Publisher.Receipt receipt = publisher.commit(patch, about);
    boolean alone = receipt.first() == unread && receipt.last() == unread + receipt.records() - 1;
    if (alone && commitLocally(receipt.last(), about)) {
      return receipt.last();
    }
    // Another producer's records came first, so apply all in the log's order, as the others will.
    close();
    Progress progress = replication.progress();
    boolean applied = progress.await(receipt.last() + 1, PATIENCE_MILLIS);
    if (wasRefused.test(receipt.last())
        || (!applied && !progress.isFollowing() && progress.diverged() == null)) {
      throw new RefusalException(
          HttpSC.CONFLICT_409,
          "The write is in the log at offset %d, but another producer's record just before it keeps it from being applied: %s"
              .formatted(receipt.last(), progress.problem().orElse("see the dead letters")));
    } else if (!applied) {
      throw new RefusalException(
          HttpSC.GATEWAY_TIMEOUT_504,
          "The write is in the log at offset %d, but is not applied yet, so do not repeat it: %s"
              .formatted(
                  receipt.last(),
                  progress.problem().orElse("earlier records are still being read")));
    }
    return receipt.last();
  }

  private boolean commitLocally(long offset, Entry.Commit about) {
    try {
      transaction.commit(
          transaction
              .start()
              .at(replication.topic().log(), RecordId.of(offset, about), offset + 1)
              .with(about.digest(), about.settings()));
      return true;
    } catch (RuntimeException | InternalError e) {
      LoggerFactory.getLogger(Write.class)
          .warn("A write is in the log, but TDB2 did not commit it", e);
      return false;
    }
  }

  /** Jena can make terms that it cannot read back, which would stop every other server. */
  private void requireReadable() {
    long[] readBack = {0};
    String problem = "it changes when it is read back";
    try (InputStream in = patch.open()) {
      Patches.read(in, change -> readBack[0] = hash(readBack[0], change));
      if (readBack[0] == changesHash) {
        return;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (JenaException e) {
      problem = String.valueOf(e.getMessage());
    }
    throw new BadInputException(
        "The write is refused: it has an IRI, a language tag or a string that RDF Patch cannot carry ("
            + problem
            + ")");
  }

  @Override
  public void close() {
    if (open) {
      open = false;
      try {
        patch.close();
        transaction.close();
      } finally {
        publisher.turn().unlock();
      }
    }
  }
}
