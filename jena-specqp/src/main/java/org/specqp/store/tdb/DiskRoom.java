package org.specqp.store.tdb;

import java.io.File;
import java.io.IOException;
import java.util.Collection;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.dboe.base.block.BlockException;
import org.apache.jena.dboe.base.file.FileException;
import org.apache.jena.dboe.transaction.txn.Transaction;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.dboe.transaction.txn.TransactionListener;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.apache.jena.tdb2.store.tupletable.TupleTable;
import org.jspecify.annotations.Nullable;
import org.specqp.DiskFullException;
import org.specqp.store.tdb.data.Storage;

/**
 * Refuses writes shortly before the disk is full. TDB2 writes through memory maps, where a full
 * disk is a fault at some later instruction, and may leave a commit half done.
 *
 * <p>A write must leave more room the larger it grows. So one that is too large fails while small
 * ones still fit, though its blocks stay in the files.
 */
public final class DiskRoom implements TransactionListener {
  /** Room for the changes between two looks at the disk, and for a commit. */
  private static final long RESERVE = 8L << 20;

  private static final String REFUSED =
      "The write is refused, and nothing of it is kept: the disk is full";

  private static final int CHANGES_PER_LOOK = 16;
  private static final long MORE_PER_CHANGE = 8 << 10;

  private final LongSupplier free;

  // Only the one writer uses these.
  private long changes;
  private @Nullable DiskFullException refusal;

  DiskRoom(LongSupplier free) {
    this.free = free;
  }

  /** Looks at a database's disk. In memory there is always room. */
  public static DiskRoom of(DatasetGraphSwitchable database) {
    File folder = database.hasContainerPath() ? database.getContainerPath().toFile() : null;
    // A system that does not know the size of a disk gives 0 for that too.
    return new DiskRoom(
        folder == null || folder.getTotalSpace() == 0
            ? () -> Long.MAX_VALUE
            : folder::getUsableSpace);
  }

  /**
   * Jena reports a full disk as a write that fell short, and Java as a fault of mapped memory. Of
   * that and of our own refusal, some of Jena's callers keep only the message.
   */
  public static boolean isFullDisk(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .anyMatch(cause -> cause instanceof DiskFullException || saysFullDisk(cause));
  }

  private static boolean saysFullDisk(Throwable cause) {
    String message = String.valueOf(cause.getMessage());
    boolean ofFiles =
        cause instanceof IOException
            || cause instanceof FileException
            || cause instanceof BlockException;
    return message.startsWith(REFUSED)
        || message.matches("a fault occurred in .*unsafe memory access.*")
        || (ofFiles
            && Stream.of("No space", "quota exceeded", "short write").anyMatch(message::contains));
  }

  /** The storage must be in exclusive mode, and have the index's hooks. */
  void watch(Storage storage) {
    TransactionCoordinator coordinator = storage.coordinator();
    coordinator.modifyConfigDirect(() -> coordinator.addListener(this));
    for (TupleTable table : new TupleTable[] {storage.tripleTable(), storage.quadTable()}) {
      table.setTupleIndex(0, new Guarded((TupleIndexRecord) table.getIndex(0)));
    }
  }

  /** Tells whether a write could begin. */
  public boolean hasRoom() {
    return free.getAsLong() >= RESERVE;
  }

  /** Throws if a write of so many changes could not go on. */
  public void require(long changed) {
    requireBytes(RESERVE + Math.min(RESERVE, changed * MORE_PER_CHANGE));
  }

  private void requireBytes(long bytes) {
    long left = free.getAsLong();
    if (left < bytes) {
      throw new DiskFullException(
          String.format(
              Locale.ROOT,
              "%s (%.1f MB free, and it must leave %.1f MB). Writes work again as soon as there is room.",
              REFUSED,
              left / 1e6,
              bytes / 1e6));
    }
  }

  private void beforeChange() {
    if (refusal != null) {
      throw refusal;
    }
    if (changes++ % CHANGES_PER_LOOK == 0) {
      try {
        require(changes - 1);
      } catch (DiskFullException e) {
        refusal = e;
        throw e;
      }
    }
  }

  @Override
  public void notifyTxnStart(Transaction transaction) {
    if (transaction.isWriteTxn()) {
      changes = 0;
      refusal = null;
    }
  }

  @Override
  public void notifyPromoteFinish(Transaction transaction) {
    notifyTxnStart(transaction);
  }

  /** Also stops a caller that has passed over a refused change. */
  @Override
  public void notifyPrepareStart(Transaction transaction) {
    if (refusal != null) {
      throw refusal;
    }
    requireBytes(RESERVE / 2);
  }

  /** Stands before TDB2's primary index, which every change reaches first. */
  private final class Guarded extends TupleIndexRecord {
    private final TupleIndexRecord primary;

    Guarded(TupleIndexRecord primary) {
      super(
          primary.getTupleLength(),
          primary.getMapping(),
          primary.getName(),
          primary.getRangeIndex().getRecordFactory(),
          primary.getRangeIndex());
      this.primary = primary;
    }

    @Override
    protected void performAdd(Tuple<NodeId> tuple) {
      beforeChange();
      primary.add(tuple);
    }

    @Override
    protected void performDelete(Tuple<NodeId> tuple) {
      beforeChange();
      primary.delete(tuple);
    }

    @Override
    public void addAll(Collection<Tuple<NodeId>> tuples) {
      primary.addAll(tuples);
    }

    @Override
    public void deleteAll(Collection<Tuple<NodeId>> tuples) {
      primary.deleteAll(tuples);
    }

    @Override
    public void clear() {
      primary.clear();
    }
  }
}
