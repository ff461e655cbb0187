package org.specqp.tools.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.specqp.BadInputException;
import org.specqp.DiskFullException;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexedDatabase;

/** Copies the last commit of an open database into a new one. No reader or writer waits. */
public final class Backup {
  private Backup() {}

  /** Fills a new or empty folder, where the database appears whole or not at all. */
  public static void write(DatasetGraphSwitchable container, Path to, LoadListener listener) {
    DatabaseFolder target = new DatabaseFolder(to);
    requireNew(container.getContainerPath(), target);
    WriteFailures.explain(to, "No backup was made", () -> copy(container, target, listener));
  }

  private static void requireNew(Path database, DatabaseFolder target) {
    Path to = target.path();
    boolean interrupted = Files.exists(to.resolve(Staging.NAME)) && !target.exists();
    if (Files.isRegularFile(to) || !(target.entries().isEmpty() || interrupted)) {
      throw new BadInputException(to + ": a backup replaces nothing; name a new or empty folder");
    }
    Path own = database.toAbsolutePath().normalize();
    Path full = to.toAbsolutePath().normalize();
    if (full.startsWith(own) && own.relativize(full).toString().startsWith("Data")) {
      throw new BadInputException(
          to + ": in a database, names that start with Data are TDB2's; name another folder");
    }
  }

  /** A backup must not fill the database's own disk, even for a moment. */
  private static void spareWriters(DatasetGraphSwitchable container, Path staged)
      throws IOException {
    DiskUsage usage = DiskUsage.of(container);
    if (usage.isShortOfRoom()
        && Files.getFileStore(staged).equals(Files.getFileStore(container.getContainerPath()))) {
      throw new DiskFullException(
          "No backup was made: on the database's own disk it needs %d MB free, and there are %d."
                  .formatted(usage.roomToCopy() / 1_000_000, usage.free() / 1_000_000)
              + " Back up to another disk.");
    }
  }

  private static LiveData copy(
      DatasetGraphSwitchable container, DatabaseFolder target, LoadListener listener)
      throws IOException {
    try (Staging staging = new Staging(target)) {
      Path staged = staging.begin();
      ScoreSettings scores = IndexedDatabase.settingsFor(container, Settings.defaults());
      spareWriters(container, staged);
      LiveData copied;
      try (Lease lease = Lease.of(container)) {
        copied = BulkLoad.copy(lease.storage(), staged, scores, listener);
      }
      Files.deleteIfExists(staged.resolve(Renumbering.FILE));
      DatabaseFolder.copySettings(container.getContainerPath(), staged);
      staging.publish();
      return copied;
    }
  }
}
