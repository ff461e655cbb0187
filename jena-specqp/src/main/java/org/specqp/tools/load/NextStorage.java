package org.specqp.tools.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.StoreConnection;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;
import org.specqp.SpecQPException;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexedDatabase;

/**
 * The storage that is to replace an open database's. It is built in {@code Data-NNNN-tmp}, which
 * Jena removes after a kill and which keeps other compactions out, and takes over by one rename.
 */
final class NextStorage implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(NextStorage.class);

  private final DatasetGraphSwitchable container;
  private final DatasetGraphTDB old;
  private final Path target;
  private final Path staged;
  private boolean switched;

  NextStorage(DatasetGraphSwitchable container) throws IOException {
    this.container = container;
    this.old = TDBInternal.requireStorage(container);
    if (old.isInTransaction()) {
      throw new SpecQPException(
          "A compaction or a large load would wait for this thread's transaction; end that first");
    }
    Path current = LiveData.folder(old);
    String name = String.format(Locale.ROOT, "Data-%04d", DatabaseFolder.number(current) + 1);
    this.target = current.resolveSibling(name);
    this.staged = current.resolveSibling(name + "-tmp");
    if (!staged.toFile().mkdir()) {
      if (Files.exists(staged)) {
        throw busy();
      }
      // This says why.
      Files.createDirectory(staged);
    }
    if (Files.exists(target) || !container.get().equals(old)) {
      Files.delete(staged);
      throw busy();
    }
  }

  private BadInputException busy() {
    return new BadInputException(
        container.getContainerPath() + ": the database is being compacted; try again afterwards");
  }

  DatasetGraphTDB old() {
    return old;
  }

  /** Returns an empty folder for a whole database, whose storage is the one meant. */
  Path folder() {
    return staged;
  }

  /** Puts the closed storage in service. Writers must be held. If it fails, the old one stays. */
  void takeOver(ScoreSettings scores) throws IOException {
    Path built = staged.resolve(Staging.STORAGE);
    Staging.force(built);
    Files.move(built, target, StandardCopyOption.ATOMIC_MOVE);
    Location location = Location.create(target);
    try {
      Staging.force(container.getContainerPath());
      DatasetGraphTDB next =
          StoreConnection.connectCreate(location, old.getStoreParams(), old.getReorderTransform())
              .getDatasetGraphTDB();
      TransactionCoordinator before = old.getTxnSystem().getTxnMgr();
      TransactionCoordinator after = next.getTxnSystem().getTxnMgr();
      after.takeOverFrom(before);
      after.modifyConfig(() -> before.listExternals().forEach(after::addExternal));
      IndexedDatabase.existing(container)
          .ifPresentOrElse(indexed -> indexed.switchTo(next, scores), () -> container.set(next));
      switched = true;
    } finally {
      if (!switched) {
        // Left there, it would hide the commits that the old storage is about to take.
        Files.move(target, built, StandardCopyOption.ATOMIC_MOVE);
        Staging.force(container.getContainerPath());
        StoreConnection.internalExpel(location, true);
      }
    }
    Files.move(
        staged.resolve(DatabaseLoad.SETTINGS),
        target.resolveSibling(DatabaseLoad.SETTINGS),
        StandardCopyOption.ATOMIC_MOVE);
  }

  /** Waits for the last reader of the old storage, if that was replaced, and deletes it. */
  @Override
  public void close() {
    FileUtils.deleteQuietly(staged.toFile());
    if (switched) {
      TransactionCoordinator coordinator = old.getTxnSystem().getTxnMgr();
      coordinator.startExclusiveMode();
      // A text index, for one, belongs to the new storage now and must stay open.
      coordinator.modifyConfigDirect(
          () -> coordinator.listExternals().forEach(coordinator::removeExternal));
      IndexedDatabase.existing(container).ifPresent(indexed -> indexed.forget(old));
      StoreConnection.release(old.getLocation());
      delete(LiveData.folder(old));
    }
  }

  /** Deletes a storage that is closed. */
  static void delete(Path storage) {
    // A deleted file keeps its space until Java collects its last map, which can take days.
    try (Stream<Path> files = Files.walk(storage)) {
      for (Path file : files.toList()) {
        if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
            && Files.getAttribute(file, "unix:nlink").equals(1)) {
          Files.write(file, new byte[0]);
        }
      }
    } catch (IOException | UncheckedIOException | UnsupportedOperationException e) {
      LOG.debug("Could not empty the files of {}", storage, e);
    }
    if (!FileUtils.deleteQuietly(storage.toFile())) {
      LOG.warn("Could not delete {}, which is no longer used", storage);
    }
  }
}
