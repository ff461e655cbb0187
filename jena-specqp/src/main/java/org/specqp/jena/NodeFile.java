package org.specqp.jena;

import org.apache.jena.dboe.base.file.BinaryDataFile;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.apache.jena.tdb2.sys.TDBInternal;

/**
 * Guards against a defect of TDB2 in Jena 5.6.0, which 6.2.0 has mended. An abort truncates the
 * file of nodes but leaves its write position where it was. Later nodes get ids from the file's
 * length while their bytes go to that position, and are unreadable once they have left the cache.
 */
public final class NodeFile {
  /** TDB2 can take a node at an offset just below this for its id of "does not exist". */
  private static final long FIRST_SAFE_OFFSET = 0xA7;

  private NodeFile() {}

  /**
   * Makes the length and the write position agree, at the cost of unused bytes. Call it in a write
   * transaction that may follow an aborted one, before any node is added. Other datasets than TDB2
   * are left alone.
   */
  public static void realign(DatasetGraph data) {
    if (!TDBInternal.isTDB2(data) && !(data instanceof DatasetGraphTDB)) {
      return;
    }
    NodeTable nodes =
        TDBInternal.getDatasetGraphTDB(data).getTripleTable().getNodeTupleTable().getNodeTable();
    if (nodes.baseNodeTable() instanceof NodeTableTRDF table) {
      BinaryDataFile file = table.getData();
      // A write seeks to the position only after a read, and reaches the file only before one.
      file.read(0, new byte[1]);
      file.write(new byte[(int) Math.max(1, FIRST_SAFE_OFFSET - file.length())]);
      file.read(0, new byte[1]);
    }
  }
}
