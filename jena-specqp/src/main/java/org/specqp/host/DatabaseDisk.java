package org.specqp.host;

import java.nio.file.Path;
import java.time.Duration;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.sys.StoreConnection;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.specqp.LoadListener;
import org.specqp.dataset.RankedDataset;
import org.specqp.store.tdb.DiskRoom;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.tools.load.Backup;
import org.specqp.tools.load.Compaction;
import org.specqp.tools.load.DiskUsage;

/** The files of an open TDB2 database. Call its methods outside any transaction. */
public final class DatabaseDisk {
  private final DatasetGraphSwitchable container;
  private final boolean readersFollow;

  /**
   * Bytes on the disk.
   *
   * @param garbage what commits have replaced, and a compaction would free
   * @param isShortOfRoom whether a copy may not fit beside the files
   */
  public record Usage(long live, long garbage, boolean isShortOfRoom) {}

  /** The bytes of the files before and after, and for how long no write could begin. */
  public record Compacted(long before, long after, Duration writersWaited) {}

  private DatabaseDisk(DatasetGraphSwitchable container, boolean readersFollow) {
    this.container = container;
    this.readersFollow = readersFollow;
  }

  /** Finds the database behind any wrappers, or returns null if there is none on a disk. */
  public static @Nullable DatabaseDisk of(DatasetGraph dataset) {
    RankedDataset ranked = RankedDataset.find(dataset);
    DatasetGraph layer = ranked == null ? dataset : ranked.getWrapped();
    while (layer instanceof DatasetGraphWrapper wrapper) {
      if (layer instanceof DatasetGraphSwitchable container && container.hasContainerPath()) {
        return new DatabaseDisk(container, ranked != null && !ranked.isBehindWrapper());
      }
      layer = wrapper.getWrapped();
    }
    return null;
  }

  /** Tells whether a failure comes from a full disk, in whatever form Jena passes that on. */
  public static boolean isLackOfRoom(Throwable failure) {
    return DiskRoom.isFullDisk(failure);
  }

  public boolean isClosed() {
    DatasetGraphTDB storage = TDBInternal.requireStorage(container);
    return !StoreConnection.isSetup(storage.getLocation()) && storage.equals(container.get());
  }

  public Usage usage() {
    DiskUsage usage = DiskUsage.of(container);
    return new Usage(usage.live(), usage.garbage(), usage.isShortOfRoom());
  }

  /** Tells whether writes are refused for lack of room. */
  public boolean isFull() {
    return IndexedDatabase.existing(container).filter(open -> !open.room().hasRoom()).isPresent();
  }

  /** Replaces the files with packed ones, while queries and writes go on. */
  public Compacted compact(LoadListener listener) {
    Compaction.Result result = new Compaction(container, readersFollow, listener).run();
    return new Compacted(result.before(), result.after(), result.writersWaited());
  }

  /** Makes a packed copy in a new or empty folder, while queries and writes go on. */
  public void backUp(Path folder, LoadListener listener) {
    Backup.write(container, folder, listener);
  }
}
