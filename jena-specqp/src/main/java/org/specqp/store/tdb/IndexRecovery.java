package org.specqp.store.tdb;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.atlas.RuntimeIOException;
import org.apache.jena.dboe.base.file.FileException;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.query.TxnType;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.SpecQPException;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;
import org.specqp.store.tdb.build.BuildReport;
import org.specqp.store.tdb.build.Draft;
import org.specqp.store.tdb.build.IndexChecker;
import org.specqp.store.tdb.build.IndexPacker;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.format.Commit;
import org.specqp.store.tdb.format.IndexFiles;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.store.tdb.read.Generation;
import org.specqp.store.tdb.read.IndexView;
import org.specqp.store.tdb.write.IndexTransaction;
import org.specqp.store.tdb.write.ScoreIndex;

/**
 * Gives a storage an index that describes its data: the one on disk if that does, or else a new
 * one. Writers wait meanwhile, and readers go on. The calling thread must not be in a transaction.
 */
final class IndexRecovery {
  private static final Logger LOG = LoggerFactory.getLogger(IndexRecovery.class);

  private final ScoreIndex index;
  private final Storage storage;

  IndexRecovery(ScoreIndex index) {
    this.index = index;
    this.storage = index.storage();
  }

  void openOrRebuild() {
    whileDataIsStill(
        () -> {
          String reason = index.isReady() ? null : open();
          if (reason != null) {
            Object place = storage.dataset().getLocation();
            LOG.info("Rebuilding the score index of {}: {}", place, reason);
            BuildReport report =
                build(message -> LOG.info("Score index of {}: {}", place, message));
            LOG.info("Rebuilt the score index of {}: {} triples", place, report.triples());
            if (report.invalidScores() > 0) {
              LOG.warn(
                  "{} invalid scores in {} count as absent, since {}. For example: {}",
                  report.invalidScores(),
                  place,
                  Scores.ADVICE,
                  String.join("; ", report.invalidExamples()));
            }
          }
          return true;
        });
  }

  BuildReport rebuild(Consumer<String> progress) {
    return whileDataIsStill(() -> build(progress));
  }

  /** Compares the index with the data, without rebuilding it unless its format is outdated. */
  List<String> check() {
    IndexFiles files = index.files();
    if (files != null && files.hasOlderFormat()) {
      openOrRebuild();
    }
    String problem = whileDataIsStill(() -> index.isReady() ? "" : Objects.toString(open(), ""));
    if (!problem.isEmpty()) {
      return List.of("The index cannot be used: " + problem);
    }
    return storage.dataset().calculateRead(this::compare);
  }

  List<String> compare() {
    IndexTransaction transaction = index.transaction();
    IndexView view = transaction == null ? null : transaction.view();
    if (view == null) {
      return List.of("The index cannot be used: it is waiting to be rebuilt");
    }
    try {
      return IndexChecker.check(storage, view.records(), view.settings());
    } catch (RuntimeException e) {
      return List.of("The index cannot be read: " + e);
    }
  }

  private <T> T whileDataIsStill(Supplier<T> action) {
    TransactionCoordinator coordinator = storage.coordinator();
    DatasetGraphTDB dataset = storage.dataset();
    // Compaction keeps a storage that it has retired in exclusive mode for ever.
    if (!coordinator.tryNonExclusiveMode(false)) {
      throw new SpecQPException("The database is in exclusive use; try again");
    }
    try {
      coordinator.blockWriters();
      try {
        dataset.begin(TxnType.READ);
        try {
          return action.get();
        } finally {
          dataset.end();
        }
      } finally {
        coordinator.enableWriters();
      }
    } finally {
      coordinator.finishNonExclusiveMode();
    }
  }

  /** Installs the index that is on disk, or returns why it cannot be used. */
  private @Nullable String open() {
    IndexFiles files = index.files();
    String discarded = index.discardedBecause();
    if (discarded != null || files == null) {
      return discarded != null ? discarded : "there is no index yet";
    }
    ScoreSettings settings = index.settings();
    try {
      Commit.Stamp stamp = storage.stamp();
      IndexFiles.Opened opened = files.open(settings, stamp);
      if (opened == null) {
        return ScoreIndex.UNSEEN_WRITE;
      }
      IndexRecords records = opened.records();
      Generation.Revision last =
          new Generation.Revision(records.delta(), 0, opened.logged(), stamp);
      index.install(new Generation(records.base(), settings, opened.folder(), opened.log(), last));
      files.remember(settings);
    } catch (IndexFiles.UnusableException e) {
      return e.getMessage();
    } catch (IOException e) {
      LOG.warn("Could not record the score settings: {}", e.toString());
    }
    return null;
  }

  private BuildReport build(Consumer<String> progress) {
    ScoreSettings settings = index.settings();
    IndexFiles files = index.files();
    IndexPacker packer = new IndexPacker(storage, settings, progress);
    try {
      if (files != null) {
        files.remember(settings);
        files.clear();
      }
      try (Draft draft = new Draft(files, settings)) {
        BuildReport report = packer.writeTo(draft);
        index.install(draft.publish());
        return report;
      }
    } catch (IOException | UncheckedIOException | FileException | RuntimeIOException e) {
      throw new SpecQPException(
          "Could not write the score index in %s (%s). The data is unharmed; check the free space and the permissions."
              .formatted(storage.dataset().getLocation(), ExceptionUtils.getRootCauseMessage(e)),
          e);
    }
  }
}
