package org.specqp.store.tdb;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQPException;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.build.BuildReport;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.format.IndexFiles;
import org.specqp.store.tdb.write.ScoreIndex;

/**
 * Keeps one TDB2 database indexed for as long as it is open, across compactions, each of which
 * replaces its storage. There is one per database, however many ranked datasets share it.
 */
public final class IndexedDatabase {
  private static final Logger LOG = LoggerFactory.getLogger(IndexedDatabase.class);
  private static final Symbol INSTANCE = Symbol.create(SQ.NS + "internal:database");
  private static final long JOIN_PATIENCE = TimeUnit.MILLISECONDS.toNanos(200);
  private static final long JOIN_RETRY = TimeUnit.SECONDS.toNanos(1);
  private static final long REBUILD_RETRY = TimeUnit.SECONDS.toNanos(30);

  private final DatasetGraphSwitchable container;
  private final AtomicReference<@Nullable Thread> rebuilder = new AtomicReference<>();
  private final DiskRoom room;
  private volatile ScoreSettings settings;
  private volatile @Nullable ScoreIndex index;

  /** The index of the storage that compaction replaced, which older readers still use. */
  private volatile @Nullable ScoreIndex retired;

  private volatile boolean failed;
  private volatile long nextAttempt = System.nanoTime();

  private IndexedDatabase(DatasetGraphSwitchable container, ScoreSettings settings) {
    this.container = container;
    this.room = DiskRoom.of(container);
    this.settings = settings;
  }

  /** Returns the database's keeper, which from now on indexes with these settings. */
  public static IndexedDatabase of(DatasetGraph tdb, Settings given) {
    DatasetGraphSwitchable container = TDBInternal.getDatabaseContainer(tdb);
    Context context = container.getContext();
    synchronized (IndexedDatabase.class) {
      ScoreSettings settings = settingsFor(tdb, given);
      IndexedDatabase database =
          existing(tdb).orElseGet(() -> new IndexedDatabase(container, settings));
      context.set(INSTANCE, database);
      database.settings = settings;
      ScoreIndex current = database.index;
      if (current != null) {
        current.changeSettings(settings);
      }
      return database;
    }
  }

  /** Returns the keeper of a database that has one. */
  public static Optional<IndexedDatabase> existing(DatasetGraph tdb) {
    return tdb.getContext().get(INSTANCE) instanceof IndexedDatabase database
            && database.container.equals(tdb)
        ? Optional.of(database)
        : Optional.empty();
  }

  /** Returns the settings that a database remembers, changed where the given ones are set. */
  public static ScoreSettings settingsFor(DatasetGraph tdb, Settings given) {
    IndexFiles files = IndexFiles.of(TDBInternal.requireStorage(tdb).getLocation());
    Optional<ScoreSettings> onDisk = files == null ? Optional.empty() : files.rememberedSettings();
    return existing(tdb)
        .map(IndexedDatabase::settings)
        .or(() -> onDisk)
        .orElse(ScoreSettings.DEFAULTS)
        .overriddenBy(given);
  }

  /** Builds the index anew, whatever state it is in. */
  public static BuildReport rebuild(DatasetGraph tdb, Settings given, Consumer<String> progress) {
    return of(tdb, given).recovery().rebuild(progress);
  }

  /** Returns the differences between a database's index, as it is, and its data. */
  public static List<String> check(DatasetGraph tdb) {
    IndexRecovery recovery = of(tdb, Settings.defaults()).recovery();
    return tdb.isInTransaction() ? recovery.compare() : recovery.check();
  }

  private IndexRecovery recovery() {
    ScoreIndex joined = join();
    if (joined == null) {
      throw new SpecQPException("The database has open transactions; try again when they end");
    }
    return new IndexRecovery(joined);
  }

  public ScoreSettings settings() {
    return settings;
  }

  public DiskRoom room() {
    return room;
  }

  public IndexState state() {
    ScoreIndex current = indexOf(TDBInternal.requireStorage(container));
    if (current != null && current.isReady()) {
      return IndexState.READY;
    }
    return failed ? IndexState.FAILED : IndexState.REBUILDING;
  }

  private static boolean serves(ScoreIndex candidate, DatasetGraph storage) {
    return candidate.storage().dataset().equals(storage);
  }

  /** Returns the index that takes part in this storage's transactions, if one does. */
  @Nullable ScoreIndex indexOf(DatasetGraphTDB storage) {
    ScoreIndex current = index;
    if (current != null && serves(current, storage)) {
      return current;
    }
    ScoreIndex old = retired;
    return old != null && serves(old, storage) ? old : null;
  }

  /** Starts a rebuild in the background if one is due. Call it outside any transaction. */
  public void maintain() {
    if (state() == IndexState.READY || rebuilder.get() != null) {
      return;
    }
    synchronized (this) {
      if (System.nanoTime() - nextAttempt < 0 || rebuilder.get() != null) {
        return;
      }
      // Joining here, while other threads wait to begin, finds a quiet moment even under load.
      ScoreIndex joined = join();
      if (joined == null) {
        nextAttempt = System.nanoTime() + JOIN_RETRY;
      } else if (!joined.isShutDown()) {
        Thread thread = new Thread(() -> recoverInBackground(joined), "specqp-index");
        thread.setDaemon(true);
        rebuilder.set(thread);
        thread.start();
      }
    }
  }

  private void recoverInBackground(ScoreIndex joined) {
    try {
      recover(joined);
    } finally {
      rebuilder.set(null);
    }
  }

  /** Returns when the index is ready, or cannot be made so for now. */
  public void await() {
    if (!container.isInTransaction()) {
      awaitBackgroundWork();
      ScoreIndex joined = join();
      if (joined != null && !joined.isReady()) {
        recover(joined);
      }
    }
  }

  /** Waits for a running rebuild, unless this thread's own transaction may be holding it up. */
  public void awaitBackgroundWork() {
    Thread thread = rebuilder.get();
    if (thread != null && !container.isInTransaction()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void recover(ScoreIndex joined) {
    try {
      new IndexRecovery(joined).openOrRebuild();
      failed = false;
    } catch (RuntimeException | InternalError e) {
      if (serves(joined, container.get()) && !joined.isShutDown()) {
        failed = true;
        nextAttempt = System.nanoTime() + REBUILD_RETRY;
        LOG.error("Ranked queries scan until the score index can be rebuilt: {}", e.getMessage());
        LOG.debug("The rebuild failed", e);
      }
    }
  }

  private synchronized @Nullable ScoreIndex join() {
    DatasetGraphTDB storage = TDBInternal.requireStorage(container);
    ScoreIndex current = index;
    if (current != null && serves(current, storage)) {
      return current;
    }
    ScoreIndex next = new ScoreIndex(new Storage(storage), settings);
    long deadline = System.nanoTime() + JOIN_PATIENCE;
    while (!tryJoin(next)) {
      if (storage.isInTransaction() || System.nanoTime() - deadline > 0) {
        return null;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
    retired = current;
    index = next;
    return next;
  }

  private boolean tryJoin(ScoreIndex next) {
    TransactionCoordinator coordinator = next.storage().coordinator();
    if (!coordinator.tryExclusiveMode()) {
      return false;
    }
    try {
      boolean joined = next.tryJoin();
      room.watch(next.storage());
      return joined;
    } finally {
      coordinator.finishExclusiveMode();
    }
  }

  /**
   * Opens the index of a storage that nobody uses yet, and then makes that the database's, so that
   * no query finds it without one. Writers must be held.
   */
  public void switchTo(DatasetGraphTDB storage, ScoreSettings scores) {
    ScoreIndex next = new ScoreIndex(new Storage(storage), scores);
    if (!tryJoin(next)) {
      throw new IllegalStateException("The storage is in use");
    }
    new IndexRecovery(next).openOrRebuild();
    synchronized (this) {
      retired = index;
      index = next;
      settings = scores;
      failed = false;
      container.set(storage);
    }
  }

  /** Lets go of a replaced storage's index, whose last reader has ended. */
  public synchronized void forget(DatasetGraphTDB storage) {
    ScoreIndex old = retired;
    if (old != null && serves(old, storage)) {
      retired = null;
    }
  }
}
