package org.specqp.dataset;

import java.util.Iterator;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.TransactionHandler;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphMapLink;
import org.apache.jena.sparql.core.DatasetGraphOne;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.TransactionHandlerView;
import org.apache.jena.sparql.graph.GraphWrapper;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.GraphViewSwitchable;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.apache.jena.util.iterator.WrappedIterator;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.GraphPages;

/**
 * A graph that a ranked dataset has handed out; a query on it alone is still ranked by that one.
 */
public sealed interface RankedGraph {
  RankedDataset owner();

  Node name();

  /** Returns the graph around which Jena made a dataset, as it does for a query on a Model. */
  static @Nullable RankedGraph defaultOf(@Nullable DatasetGraph dataset) {
    return (dataset instanceof DatasetGraphOne || dataset instanceof DatasetGraphMapLink)
            && dataset.getDefaultGraph() instanceof RankedGraph graph
        ? graph
        : null;
  }

  /**
   * Deletes the matches if they are in TDB2, whose own graphs miss some, and tells whether it did.
   * The union is left to refuse for itself.
   */
  private static boolean deleteThroughOwner(
      RankedGraph graph, Node subject, Node predicate, Node object) {
    if (graph.owner().database() == null || Quad.isUnionGraph(graph.name())) {
      return false;
    }
    graph.owner().deleteAny(graph.name(), subject, predicate, object);
    return true;
  }

  /** Stays one of TDB2's own views, which its fast path for plain queries looks for. */
  final class Stored extends GraphViewSwitchable implements RankedGraph {
    private final RankedDataset owner;
    private final Node name;

    Stored(RankedDataset owner, DatasetGraphSwitchable container, Node name) {
      super(container, name);
      this.owner = owner;
      this.name = name;
    }

    @Override
    public RankedDataset owner() {
      return owner;
    }

    @Override
    public Node name() {
      return name;
    }

    @Override
    public Graph getBaseGraph() {
      DatasetGraph storage = owner.getBase();
      return getGraphName() == null ? storage.getDefaultGraph() : storage.getGraph(name);
    }

    @Override
    protected ExtendedIterator<Triple> graphBaseFind(Node subject, Node predicate, Node object) {
      boolean whole = Triple.createMatch(subject, predicate, object).equals(Triple.ANY);
      boolean named = !Quad.isDefaultGraph(name) && !Quad.isUnionGraph(name);
      boolean mayWrite = owner.isInTransaction() && owner.transactionType() != TxnType.READ;
      Iterator<Triple> pages =
          whole && named && mayWrite && owner.getBase() instanceof DatasetGraphTDB storage
              ? GraphPages.of(storage, name)
              : null;
      return pages != null
          ? WrappedIterator.createNoRemove(pages)
          : super.graphBaseFind(subject, predicate, object);
    }

    @Override
    public void performDelete(Triple triple) {
      owner.deleteAlsoMissed(Quad.create(name, triple), () -> super.performDelete(triple));
    }

    @Override
    public void remove(Node subject, Node predicate, Node object) {
      if (getEventManager().listening() || !deleteThroughOwner(this, subject, predicate, object)) {
        super.remove(subject, predicate, object);
      }
    }

    @Override
    public void clear() {
      deleteThroughOwner(this, Node.ANY, Node.ANY, Node.ANY);
      super.clear();
    }

    @Override
    public TransactionHandler getTransactionHandler() {
      return new TransactionHandlerView(owner);
    }
  }

  /** A graph of any other dataset. */
  final class Wrapped extends GraphWrapper implements RankedGraph {
    private final RankedDataset owner;
    private final Node name;

    Wrapped(RankedDataset owner, Graph graph, Node name) {
      super(graph);
      this.owner = owner;
      this.name = name;
    }

    @Override
    public RankedDataset owner() {
      return owner;
    }

    @Override
    public Node name() {
      return name;
    }

    @Override
    public void add(Triple triple) {
      owner.beforeAdd(name, triple);
      get().add(triple);
    }

    @Override
    public void add(Node subject, Node predicate, Node object) {
      add(Triple.create(subject, predicate, object));
    }

    @Override
    public void delete(Triple triple) {
      owner.deleteAlsoMissed(Quad.create(name, triple), () -> get().delete(triple));
    }

    @Override
    public void delete(Node subject, Node predicate, Node object) {
      delete(Triple.create(subject, predicate, object));
    }

    @Override
    public void remove(Node subject, Node predicate, Node object) {
      if (getEventManager().listening() || !deleteThroughOwner(this, subject, predicate, object)) {
        super.remove(subject, predicate, object);
      }
    }

    @Override
    public void clear() {
      deleteThroughOwner(this, Node.ANY, Node.ANY, Node.ANY);
      super.clear();
    }

    @Override
    public TransactionHandler getTransactionHandler() {
      return owner.supportsTransactions()
          ? new TransactionHandlerView(owner)
          : get().getTransactionHandler();
    }
  }
}
