package org.specqp.tools.load;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.dboe.sys.Names;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.store.tupletable.TupleIndex;
import org.apache.jena.tdb2.sys.SystemTDB;

/**
 * The bytes of a storage's files. A compaction frees a little more than the garbage, since unused
 * terms and the gaps in blocks count as live.
 *
 * @param garbage the blocks that commits have replaced
 * @param free what is left on the disk
 */
public record DiskUsage(long live, long garbage, long free) {
  private static final long ROOM_FOR_WRITES = 64L << 20;

  /** Reads the inner nodes of the trees, which are about one block in 300. */
  public static DiskUsage of(DatasetGraphSwitchable container) {
    try (Lease lease = Lease.of(container)) {
      return lease.storage().calculateRead(() -> measure(lease.storage()));
    }
  }

  private static DiskUsage measure(DatasetGraphTDB storage) {
    List<NodeTupleTable> tables = new ArrayList<>(StoredData.tables(storage));
    NodeTupleTable prefixes = StoredData.prefixTable(storage);
    List<StoredTree> trees =
        new ArrayList<>(List.of(StoredTree.ofTerms(tables.get(0)), StoredTree.ofTerms(prefixes)));
    tables.add(prefixes);
    for (NodeTupleTable table : tables) {
      for (TupleIndex index : table.getTupleTable().getIndexes()) {
        trees.add(StoredTree.of(index));
      }
    }
    long live = trees.stream().mapToLong(StoredTree::liveBlocks).sum() * SystemTDB.BlockSize;
    long all = trees.stream().mapToLong(StoredTree::allBlocks).sum() * SystemTDB.BlockSize;
    File folder = LiveData.folder(storage).toFile();
    return new DiskUsage(live + otherBytes(folder, true), all - live, folder.getUsableSpace());
  }

  /** Leaves out TDB2's trees, whose files are longer than what is written to them. */
  private static long otherBytes(File file, boolean isTdb2s) {
    File[] entries = file.listFiles();
    if (entries == null) {
      String name = file.getName();
      boolean isTree =
          name.endsWith("." + Names.extBptTree) || name.endsWith("." + Names.extBptRecords);
      return isTdb2s && isTree ? 0 : file.length();
    }
    long bytes = 0;
    for (File entry : entries) {
      bytes += otherBytes(entry, isTdb2s && !entry.isDirectory());
    }
    return bytes;
  }

  /** Returns room for a copy, for its sorting, and for some writes meanwhile. */
  long roomToCopy() {
    return 2 * live + ROOM_FOR_WRITES;
  }

  public boolean isShortOfRoom() {
    return free < roomToCopy();
  }

  public long total() {
    return live + garbage;
  }
}
