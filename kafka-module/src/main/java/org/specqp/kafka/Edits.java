package org.specqp.kafka;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.specqp.host.Writes;

/**
 * Applies changes in one write transaction, and keeps the digest. The writer and its followers both
 * come through here, and terms count by their stored form, so a change has the same effect on a
 * database that has been compacted as on one that has not.
 */
final class Edits {
  private final DatasetGraph ranked;
  private final DatasetGraphTDB storage;
  private long digest;

  Edits(DatasetGraph ranked, DatasetGraphTDB storage, long digest) {
    this.ranked = ranked;
    this.storage = storage;
    this.digest = digest;
  }

  long digest() {
    return digest;
  }

  /** Returns whether anything changed. */
  boolean apply(Change change) {
    return change instanceof Change.Data data ? apply(data) : apply((Change.Prefix) change);
  }

  private boolean apply(Change.Data change) {
    Quad quad = change.quad();
    NodeTupleTable table =
        (quad.isDefaultGraph() ? storage.getTripleTable() : storage.getQuadTable())
            .getNodeTupleTable();
    List<Tuple<NodeId>> stored = find(table, quad);
    if (change.added() != stored.isEmpty()) {
      return false;
    }
    if (change.added()) {
      ranked.add(quad);
      digest += Digest.of(quad);
    } else {
      stored.forEach(table.getTupleTable()::delete);
      digest -= stored.size() * Digest.of(quad);
    }
    return true;
  }

  private static List<Tuple<NodeId>> find(NodeTupleTable table, Quad quad) {
    boolean byForm = Writes.hasSeveralIds(quad.getObject());
    Node object = byForm ? Node.ANY : quad.getObject();
    Iterator<Tuple<NodeId>> found =
        quad.isDefaultGraph()
            ? table.findAsNodeIds(quad.getSubject(), quad.getPredicate(), object)
            : table.findAsNodeIds(quad.getGraph(), quad.getSubject(), quad.getPredicate(), object);
    if (!byForm) {
      return Iter.toList(found);
    }
    Node form = Writes.storedForm(quad.getObject());
    NodeTable nodes = table.getNodeTable();
    return Iter.iter(found)
        .filter(
            ids -> form.equals(Writes.storedForm(nodes.getNodeForNodeId(ids.get(ids.len() - 1)))))
        .toList();
  }

  private boolean apply(Change.Prefix change) {
    // A dump of a replica in Turtle or TriG has the position among its prefixes.
    if (change.name().startsWith(Position.PREFIX)
        || Objects.equals(storage.prefixes().get(change.name()), change.iri())) {
      return false;
    }
    if (change.iri() == null) {
      storage.prefixes().delete(change.name());
    } else {
      storage.prefixes().add(change.name(), change.iri());
    }
    return true;
  }
}
