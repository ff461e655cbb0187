package org.specqp.store.tdb.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.dboe.transaction.txn.ComponentId;
import org.apache.jena.dboe.transaction.txn.SysTransState;
import org.apache.jena.dboe.transaction.txn.Transaction;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.dboe.transaction.txn.TransactionListener;
import org.apache.jena.dboe.transaction.txn.TransactionalComponent;
import org.apache.jena.tdb2.store.NodeId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.jena.JournalChannel;
import org.specqp.jena.NodeFile;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.build.Draft;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.format.IndexFiles;
import org.specqp.store.tdb.read.Generation;
import org.specqp.util.TupleMap;

/**
 * Takes part in every transaction of one {@link Storage}, on behalf of whichever generation of the
 * index is current.
 *
 * <p>It writes nothing to TDB2's journal, so stock Jena recovers the database as ever.
 */
public final class ScoreIndex implements TransactionalComponent, TransactionListener {
  public static final String UNSEEN_WRITE = "the data was changed without it";

  private static final Logger LOG = LoggerFactory.getLogger(ScoreIndex.class);
  private static final int COMPONENT_NUMBER = 0x53510001;
  private static final int GRAPH_STRIPES = 1024;

  private final ComponentId id = ComponentId.alloc("specqp", UUID.randomUUID(), COMPONENT_NUMBER);
  private final Storage storage;
  private final @Nullable IndexFiles files;
  private final AtomicReference<@Nullable Generation> current = new AtomicReference<>();
  private final Folding folding = new Folding(this);
  private final AtomicLong dataVersion = new AtomicLong();
  private final AtomicLongArray graphChangedAt = new AtomicLongArray(GRAPH_STRIPES);

  // One per open database, as in TDB2's own components.
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<@Nullable IndexTransaction> transactions = new ThreadLocal<>();

  private volatile ScoreSettings settings;
  private volatile @Nullable String discardedBecause;
  private volatile boolean shutDown;

  /** Also true at first, since the index does not know what happened before it joined. */
  private volatile boolean followsAbort = true;

  public ScoreIndex(Storage storage, ScoreSettings settings) {
    this.storage = storage;
    this.files = IndexFiles.of(storage.dataset().getLocation());
    this.settings = settings;
  }

  /** Joins the database's transactions, which is only possible while none is running. */
  public boolean tryJoin() {
    TransactionCoordinator coordinator = storage.coordinator();
    if (!coordinator.tryExclusiveMode()) {
      return false;
    }
    try {
      // Not as an external component: compaction would carry that over and then shut it down.
      coordinator.modifyConfigDirect(() -> coordinator.add(this).addListener(this));

      WriteHook.install(storage.tripleTable(), this);
      WriteHook.install(storage.quadTable(), this);
      return true;
    } finally {
      coordinator.finishExclusiveMode();
    }
  }

  public Storage storage() {
    return storage;
  }

  public @Nullable IndexFiles files() {
    return files;
  }

  long usableBytes() {
    return files == null ? Long.MAX_VALUE : files.usableBytes();
  }

  public ScoreSettings settings() {
    return settings;
  }

  public void changeSettings(ScoreSettings changed) {
    settings = changed;
    Generation generation = current.get();
    if (generation != null && !generation.settings().equals(changed)) {
      discard("it was built with other score settings (" + generation.settings() + ")");
    }
  }

  public boolean isReady() {
    Generation generation = current.get();
    return generation != null && generation.settings().equals(settings);
  }

  public boolean isShutDown() {
    return shutDown;
  }

  /** Returns why the index was given up while the database was open, if it was. */
  public @Nullable String discardedBecause() {
    return discardedBecause;
  }

  @Nullable Generation current() {
    return current.get();
  }

  Folding folding() {
    return folding;
  }

  /** Folds the changes so far into a new base, and returns when that has ended or failed. */
  public void fold() {
    folding.foldNow();
  }

  /** Writers must be blocked, and the generation must describe the committed data. */
  public synchronized void install(Generation generation) {
    Generation old = current.getAndSet(generation);
    if (old != null) {
      old.retire();
    }
  }

  /** Installs a fold, unless the generation that it was made of has been given up or rebuilt. */
  synchronized void replace(Generation old, Draft folded) throws IOException {
    if (old.equals(current.get())) {
      install(folded.publish());
    }
  }

  synchronized void discard(String reason) {
    Generation generation = current.getAndSet(null);
    if (generation != null) {
      discardedBecause = reason;
      LOG.warn("The score index of {} is set aside: {}", storage.dataset().getLocation(), reason);
      generation.release();
    }
  }

  public @Nullable IndexTransaction transaction() {
    return transactions.get();
  }

  long dataVersion() {
    return dataVersion.get();
  }

  public static int graphStripe(long graph) {
    return TupleMap.mix(graph) & (GRAPH_STRIPES - 1);
  }

  /** Returns a data version since which the graph has not changed. */
  public long unchangedSince(long graph) {
    return graphChangedAt.get(graphStripe(graph));
  }

  void beforeWrite(Tuple<NodeId> tuple, boolean added) {
    IndexTransaction transaction = transactions.get();
    if (transaction == null) {
      lostTrack();
      return;
    }
    int subject = tuple.len() - 3;
    transaction.beforeWrite(
        subject == 0 ? TdbTerms.DEFAULT_GRAPH : TdbTerms.encode(tuple.get(0)),
        new IdTriple(
            TdbTerms.encode(tuple.get(subject)),
            TdbTerms.encode(tuple.get(subject + 1)),
            TdbTerms.encode(tuple.get(subject + 2))),
        added);
  }

  /** A bulk loader is writing, with transactions of its own. */
  void lostTrack() {
    withTransaction(transaction -> transaction.giveUp(UNSEEN_WRITE));
    discard(UNSEEN_WRITE);
  }

  private void withTransaction(Consumer<IndexTransaction> action) {
    IndexTransaction transaction = transactions.get();
    if (transaction != null) {
      action.accept(transaction);
    }
  }

  @Override
  public void begin(Transaction transaction) {
    transactions.set(new IndexTransaction(this, transaction));
  }

  /** A promoted transaction moves on to the latest commit, and so to the latest index. */
  @Override
  public boolean promote(Transaction transaction) {
    withTransaction(ours -> transactions.set(ours.promoted()));
    return true;
  }

  @Override
  public void notifyTxnStart(Transaction transaction) {
    guardFiles(transaction);
  }

  @Override
  public void notifyPromoteFinish(Transaction transaction) {
    guardFiles(transaction);
  }

  private void guardFiles(Transaction transaction) {
    if (!transaction.isWriteTxn()) {
      return;
    }
    JournalChannel.install(storage.coordinator().getJournal());
    if (followsAbort) {
      NodeFile.realign(storage.dataset());
      followsAbort = false;
    }
  }

  @Override
  public void notifyPrepareStart(Transaction transaction) {
    withTransaction(IndexTransaction::finishWriting);
  }

  @Override
  public @Nullable ByteBuffer commitPrepare(Transaction transaction) {
    withTransaction(IndexTransaction::prepare);
    return null;
  }

  @Override
  public void commit(Transaction transaction) {
    IndexTransaction ours = transactions.get();
    if (ours != null && transaction.isWriteTxn()) {
      ours.commit();
      long version = dataVersion.get() + 1;
      ours.writtenGraphs().stream().forEach(stripe -> graphChangedAt.set(stripe, version));
      dataVersion.set(version);
    }
  }

  @Override
  public void commitEnd(Transaction transaction) {}

  @Override
  public void abort(Transaction transaction) {
    if (transaction.isWriteTxn()) {
      followsAbort = true;
    }
    withTransaction(IndexTransaction::endWriting);
  }

  @Override
  public void complete(Transaction transaction) {
    withTransaction(IndexTransaction::end);
    transactions.remove();
  }

  @Override
  public @Nullable SysTransState detach() {
    IndexTransaction ours = transactions.get();
    if (ours == null) {
      return null;
    }
    transactions.remove();
    return new SysTransState(this, ours.transaction(), ours);
  }

  @Override
  public void attach(@Nullable SysTransState state) {
    if (state != null && state.getState() instanceof IndexTransaction ours) {
      transactions.set(ours);
    }
  }

  @Override
  public void shutdown() {
    shutDown = true;
    folding.close();
    Generation generation = current.getAndSet(null);
    if (generation != null) {
      generation.release();
    }
  }

  @Override
  public ComponentId getComponentId() {
    return id;
  }

  // The index joins after recovery, and has nothing in the journal.

  @Override
  public void startRecovery() {}

  @Override
  public void recover(ByteBuffer entry) {}

  @Override
  public void finishRecovery() {}

  @Override
  public void cleanStart() {}
}
