package org.specqp.store.tdb.data;

import java.util.List;
import org.apache.jena.atlas.lib.Bytes;
import org.apache.jena.graph.Node;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.NodeIdFactory;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.StoredIds;
import org.specqp.jena.TermCache;
import org.specqp.store.Dictionary;
import org.specqp.store.Terms;

/**
 * TDB2's node ids as longs, in their on-disk encoding. A stored term's id is a file offset or is
 * negative, so the top of the positive range is free for ids of our own.
 */
public final class TdbTerms implements Terms {
  /** Stands for the default graph where a graph's id is expected. */
  public static final long DEFAULT_GRAPH = ANY - 1;

  /** Stands for the union of the named graphs, which the index keeps as a graph of its own. */
  public static final long UNION_GRAPH = ANY - 2;

  private static final long UNKNOWN = ANY - 3;
  private static final long FIRST_TEMPORARY = 1L << 62;

  private final NodeTable table;
  private final StoredIds stored;
  private final @Nullable Dictionary temporary;

  private final @Nullable KnownIds known;

  /** Below this, ids are of committed terms that the thread's transaction can read. */
  private final long committed;

  /** Without a dictionary for them, all terms that are not stored share one id. */
  TdbTerms(
      NodeTable table, StoredIds stored, @Nullable Dictionary temporary, @Nullable KnownIds known) {
    this.stored = stored;
    this.table = table;
    this.temporary = temporary;
    this.known = known;
    this.committed =
        known != null && table.baseNodeTable() instanceof NodeTableTRDF file
            ? file.getData().length()
            : 0;
  }

  public static boolean isStored(long id) {
    return id < FIRST_TEMPORARY;
  }

  @Override
  public long id(Node term) {
    if (known == null || !term.isURI()) {
      return find(term);
    }
    long id = known.get(term.getURI());
    if (id >= committed) {
      id = find(term);
      if (id < committed) {
        known.put(term.getURI(), id);
      }
    }
    return id;
  }

  private long find(Node term) {
    NodeId id = TermCache.id(table, term);
    if (!NodeId.isDoesNotExist(id)) {
      return encode(id);
    }
    List<NodeId> older = stored.older(term);
    if (!older.isEmpty()) {
      return encode(older.get(0));
    }
    return temporary == null ? UNKNOWN : FIRST_TEMPORARY + temporary.id(term);
  }

  @Override
  public Node node(long id) {
    if (temporary != null && !isStored(id)) {
      return temporary.node(id - FIRST_TEMPORARY);
    }
    return table.getNodeForNodeId(decode(id));
  }

  public static long encode(NodeId id) {
    if (id.isPtr()) {
      return id.getPtrLocation();
    }
    byte[] bytes = new byte[NodeId.SIZE];
    NodeIdFactory.set(id, bytes);
    return Bytes.getLong(bytes);
  }

  public static NodeId decode(long id) {
    return id >= 0 ? NodeIdFactory.createPtr(id) : NodeIdFactory.get(Bytes.packLong(id));
  }
}
