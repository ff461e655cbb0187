package org.specqp.kafka;

import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.dboe.trans.bplustree.BPlusTree;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.TableBase;
import org.apache.jena.tdb2.store.tupletable.TupleIndex;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.jspecify.annotations.Nullable;
import org.specqp.host.DatabaseDisk;
import org.specqp.host.Writes;

/**
 * This server's database, with its {@link Position}. Every write of the follower and of clients is
 * a {@link Transaction}, and they take turns.
 *
 * <p>Any other write shows in the roots of TDB2's trees, which are copied on write. So does a
 * compaction, and a scan for the digest then tells the two apart.
 */
final class LocalCopy {
  static final String BYPASSED =
      "the database was written to without the log, so it is not served; replace its folder with a"
          + " backup of another server's, or, to keep what was written, "
          + Topic.NEW_LOG;

  private final DatasetGraphWrapper ranked;
  private final ReentrantLock turn = new ReentrantLock(true);

  /** What stands for the position until the first record is applied. */
  private volatile @Nullable Position unstored;

  private volatile Position committed;
  private volatile boolean writing;

  /** Throws {@link DivergedException} if the data is not what the log made it. */
  LocalCopy(DatasetGraphWrapper ranked) {
    this.ranked = ranked;
    this.committed = ranked.calculateRead(this::storedOrFirst);
    this.unstored = committed.offset() < 0 ? committed : null;
    verify();
  }

  private Position storedOrFirst() {
    String iri = storage().prefixes().get(Position.PREFIX);
    return iri != null
        ? Position.parse(iri)
        : new Position("", RecordId.at(-1), 0, Digest.of(storage().find()), "", stamp());
  }

  /** Returns the position after the last commit. */
  Position committed() {
    return committed;
  }

  boolean isDiskFull() {
    DatabaseDisk disk = DatabaseDisk.of(ranked);
    return disk != null && disk.isFull();
  }

  /** Tells whether a transaction is at work, and not just waiting for its turn. */
  boolean isWriting() {
    return writing;
  }

  /** Returns the position of the thread's transaction, or null if a local write has removed it. */
  private @Nullable Position position() {
    String iri = storage().prefixes().get(Position.PREFIX);
    return iri == null ? unstored : Position.parse(iri);
  }

  /** Returns the position of the thread's read transaction, unless a local write has come since. */
  @Nullable Position positionIfTrusted() {
    Position position = position();
    // After a compaction, serving goes on while the follower checks the digest.
    boolean trusted =
        position != null
            && (position.stamp().equals(stamp()) || !position.stamp().startsWith(generation()));
    return trusted ? position : null;
  }

  /** Checks the data against the digest if its files have changed. */
  void verify() {
    if (!ranked.calculateRead(
        () -> committed.equals(position()) && committed.stamp().equals(stamp()))) {
      try (Transaction transaction = begin()) {
        if (!transaction.start().equals(committed)) {
          transaction.commit(transaction.start());
        }
      }
    }
  }

  private DatasetGraphTDB storage() {
    return (DatasetGraphTDB) ranked.getBase();
  }

  private String generation() {
    Location folder = storage().getLocation();
    return (folder.isMem() ? "memory" : Path.of(folder.getDirectoryPath()).getFileName()) + "/";
  }

  private String stamp() {
    DatasetGraphTDB storage = storage();
    return generation() + root(storage.getTripleTable()) + "/" + root(storage.getQuadTable());
  }

  private static int root(TableBase table) {
    TupleIndex primary = table.getNodeTupleTable().getTupleTable().getIndex(0);
    return ((BPlusTree) ((TupleIndexRecord) primary).getRangeIndex()).getRootId();
  }

  /** Returns the position once the write that may be under way has ended. */
  Position settled() {
    turn.lock();
    try {
      return committed;
    } finally {
      turn.unlock();
    }
  }

  /** Waits for the turn to write. The same thread must close the transaction. */
  @SuppressWarnings("LockNotBeforeTry")
  Transaction begin() {
    turn.lock();
    try {
      ranked.begin(TxnType.WRITE);
      Position start = position();
      if (start == null
          || (!start.stamp().equals(stamp()) && Digest.of(storage().find()) != start.digest())) {
        throw new DivergedException(BYPASSED);
      }
      writing = true;
      return new Transaction(start.stamped(stamp()));
    } catch (RuntimeException | Error e) {
      end();
      throw e;
    }
  }

  private void end() {
    try {
      if (ranked.isInTransaction()) {
        ranked.abort();
      }
      ranked.end();
    } finally {
      writing = false;
      turn.unlock();
    }
  }

  /** A write, which is aborted if it is closed without a commit. */
  final class Transaction implements AutoCloseable {
    private final Position start;
    private final Edits edits;

    private Transaction(Position start) {
      this.start = start;
      this.edits = new Edits(ranked, storage(), start.digest());
    }

    Position start() {
      return start;
    }

    Edits edits() {
      return edits;
    }

    /** Throws {@link BadInputException} if the edits so far bring an invalid score or rule. */
    void check() {
      Writes.check(ranked);
    }

    void commit(Position end) {
      Position stamped = end.stamped(stamp());
      if (stamped.offset() < 0) {
        unstored = stamped;
      } else {
        storage().prefixes().add(Position.PREFIX, stamped.iri());
        ranked.commit();
      }
      committed = stamped;
    }

    @Override
    public void close() {
      end();
    }
  }
}
