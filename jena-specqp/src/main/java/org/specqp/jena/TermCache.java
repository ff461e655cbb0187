package org.specqp.jena;

import org.apache.jena.graph.Node;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;

/**
 * In Jena 5.6.0 and 6.2.0, all snapshots share TDB2's caches of terms. A reader that began before a
 * term's commit may be given its id, which it cannot read back. Or it may note the term as absent,
 * which later readers then believe.
 */
public final class TermCache {
  private TermCache() {}

  /** Returns the id that a term has in the thread's transaction, if it has one. */
  public static NodeId id(NodeTable terms, Node term) {
    NodeId id = terms.getNodeIdForNode(term);
    NodeTable stored = terms.baseNodeTable();
    if (NodeId.isDoesNotExist(id)) {
      return stored.getNodeIdForNode(term);
    }
    boolean isLater =
        id.isPtr()
            && stored instanceof NodeTableTRDF file
            && id.getPtrLocation() >= file.getData().length();
    return isLater ? NodeId.NodeDoesNotExist : id;
  }
}
