package org.specqp.dataset;

import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphBase;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.NodeUtils;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.MissedQuads;

/** A wrapper whose deletions also remove the {@link MissedQuads} that TDB2 leaves behind. */
abstract class DeletingDataset extends DatasetGraphWrapper {
  DeletingDataset(DatasetGraph inner, Context context) {
    super(inner, context);
  }

  abstract boolean isTdb2();

  /** Tells whether something, such as a text index, stands between this dataset and its TDB2. */
  abstract boolean isBehindWrapper();

  @Override
  public void delete(Quad quad) {
    deleteAlsoMissed(quad, () -> super.delete(quad));
  }

  @Override
  public void delete(Node graph, Node subject, Node predicate, Node object) {
    deleteAlsoMissed(
        Quad.create(graph, subject, predicate, object),
        () -> super.delete(graph, subject, predicate, object));
  }

  /** Deletes the matches one by one, as TDB2 does, which goes round for ever if it misses many. */
  @Override
  public void deleteAny(Node graph, Node subject, Node predicate, Node object) {
    if (!isTdb2()) {
      super.deleteAny(graph, subject, predicate, object);
    } else {
      DatasetGraphBase.deleteAny(this, graph, subject, predicate, object);
      MissedQuads missed = missed(pattern(graph, subject, predicate, object), true);
      if (missed != null) {
        missed.delete();
      }
    }
  }

  @Override
  public void removeGraph(Node name) {
    if (isBehindWrapper()) {
      deleteAny(name, Node.ANY, Node.ANY, Node.ANY);
    }
    super.removeGraph(name);
  }

  @Override
  public void clear() {
    if (isTdb2()) {
      deleteAny(Node.ANY, Node.ANY, Node.ANY, Node.ANY);
    }
    super.clear();
  }

  private static Quad pattern(
      @Nullable Node graph,
      @Nullable Node subject,
      @Nullable Node predicate,
      @Nullable Node object) {
    return Quad.create(NodeUtils.nullToAny(graph), Triple.createMatch(subject, predicate, object));
  }

  /** Runs a deletion, and then deletes what TDB2 has missed. */
  void deleteAlsoMissed(Quad quad, Runnable deletion) {
    MissedQuads missed = quad.isConcrete() ? missed(quad, true) : null;
    deletion.run();
    if (missed != null) {
      missed.delete();
    }
  }

  private @Nullable MissedQuads missed(Quad pattern, boolean mayScan) {
    return isTdb2()
            && MissedQuads.arePossible(pattern)
            && isInTransaction()
            && getBase() instanceof DatasetGraphTDB storage
        ? new MissedQuads(storage, pattern, mayScan)
        : null;
  }

  // A text dataset around this one deletes only what it is told is there.

  @Override
  public boolean contains(Quad quad) {
    return super.contains(quad) || containsMissed(quad);
  }

  @Override
  public boolean contains(Node graph, Node subject, Node predicate, Node object) {
    return super.contains(graph, subject, predicate, object)
        || containsMissed(pattern(graph, subject, predicate, object));
  }

  private boolean containsMissed(Quad quad) {
    MissedQuads missed = quad.isConcrete() ? missed(quad, false) : null;
    return missed != null && missed.exist();
  }
}
