package org.specqp.store.tdb;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.atlas.lib.tuple.TupleFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Dictionary;
import org.specqp.store.MergedStore;
import org.specqp.store.ScanningStore;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.store.tdb.data.TdbTriples;
import org.specqp.store.tdb.read.IndexView;
import org.specqp.store.tdb.read.IndexedStore;
import org.specqp.store.tdb.write.IndexTransaction;
import org.specqp.store.tdb.write.ScoreIndex;
import org.specqp.util.Budget;

/**
 * The graphs of a TDB2 database as one query sees them: through the index wherever that is safe,
 * and by scanning otherwise.
 */
public final class Snapshot {
  /** Fuseki's access control. It judges a tuple by its graph alone, which the index can honour. */
  private static final String GRAPH_FILTER = "org.apache.jena.fuseki.access.GraphFilterTDB2";

  private final Storage storage;
  private final ScoreSettings settings;
  private final Budget budget;
  private final Terms terms;
  private final boolean filtersByGraph;
  private final @Nullable IndexView index;
  private final @Nullable String whyItScans;
  private final @Nullable Predicate<Tuple<NodeId>> filter;

  /**
   * Must be called in the query's transaction.
   *
   * @param filter TDB2's tuple filter, if the query has one
   */
  public Snapshot(
      DatasetGraphTDB dataset,
      @Nullable IndexedDatabase database,
      ScoreSettings settings,
      @Nullable Predicate<Tuple<NodeId>> filter,
      Budget budget) {
    ScoreIndex keeper = database == null ? null : database.indexOf(dataset);
    IndexTransaction transaction = keeper == null ? null : keeper.transaction();
    this.filtersByGraph = filter == null || filter.getClass().getName().equals(GRAPH_FILTER);
    IndexView view = transaction != null && filtersByGraph ? transaction.view() : null;
    this.storage = keeper == null ? new Storage(dataset) : keeper.storage();
    this.settings = settings;
    this.budget = budget;
    Dictionary unstored = new Dictionary(budget);
    this.terms = keeper == null ? storage.terms(unstored) : storage.sharedTerms(unstored);
    this.index = view != null && view.settings().equals(settings) ? view : null;
    this.filter = filter;
    this.whyItScans = index != null ? null : whyNoIndex(database);
  }

  private String whyNoIndex(@Nullable IndexedDatabase database) {
    if (database == null) {
      return "this TDB2 dataset is not a ranked one. Query the dataset that SpecQP.wrap returns, or an sq:Dataset.";
    }
    if (!filtersByGraph) {
      return "a TDB2 tuple filter may hide any triple. Hide whole graphs with Fuseki's access control instead.";
    }
    return database.settings().equals(settings)
        ? "the index is not ready. They will use it once it is built, which starts when no transaction is open; the log tells of any failure."
        : "the database has since been indexed with other score settings. Query the dataset that was opened last.";
  }

  /** Returns the reason and the remedy, or null if the index serves. */
  public @Nullable String whyItScans() {
    return whyItScans;
  }

  public Terms terms() {
    return terms;
  }

  /** Returns the default graph or one named graph. */
  public Store graph(Node name) {
    return graph(id(name));
  }

  private long id(Node name) {
    return Quad.isDefaultGraph(name) ? TdbTerms.DEFAULT_GRAPH : terms.id(name);
  }

  private Store graph(long graph) {
    if (index == null) {
      return scan(graph);
    }
    return isPartlyVisible(graph)
        ? new IndexedStore(index, source(), graph, () -> scan(graph))
        : new MergedStore(terms, List.of(), budget);
  }

  /** Returns the union of the named graphs that the query may see. */
  public Store union() {
    return index != null && filter == null
        ? new IndexedStore(index, source(), TdbTerms.UNION_GRAPH, this::mergeNamed)
        : mergeNamed();
  }

  private Store mergeNamed() {
    List<Store> graphs = new ArrayList<>();
    storage.forEachNamedGraph(
        graph -> {
          budget.tick();
          if (isPartlyVisible(graph)) {
            budget.charge(400);
            graphs.add(graph(graph));
          }
        });
    return new MergedStore(terms, graphs, budget);
  }

  private Store scan(long graph) {
    return new ScanningStore(new TdbTriples(source(), graph), settings, budget);
  }

  private TdbTriples.Source source() {
    return new TdbTriples.Source(
        storage, terms, settings, index == null ? null : index.records(), this::passes, budget);
  }

  /** Tells whether the tuple filter lets any of a graph through. */
  public boolean isPartlyVisible(Node name) {
    return filter == null || isPartlyVisible(id(name));
  }

  private boolean isPartlyVisible(long graph) {
    if (filter == null) {
      return true;
    }
    boolean[] found = {false};
    storage.visit(
        graph,
        Terms.ANY,
        Terms.ANY,
        Terms.ANY,
        quad -> {
          budget.tick();
          found[0] = passes(quad);
          return !found[0] && !filtersByGraph;
        });
    return found[0];
  }

  /** Tells whether the tuple filter lets all of a graph through. */
  public boolean isWhollyVisible(Node name) {
    return filtersByGraph
        ? isPartlyVisible(name)
        : storage.visit(id(name), Terms.ANY, Terms.ANY, Terms.ANY, this::passes);
  }

  private boolean passes(long[] quad) {
    if (filter == null) {
      return true;
    }
    NodeId subject = TdbTerms.decode(quad[1]);
    NodeId predicate = TdbTerms.decode(quad[2]);
    NodeId object = TdbTerms.decode(quad[3]);
    return filter.test(
        quad[0] == TdbTerms.DEFAULT_GRAPH
            ? TupleFactory.create3(subject, predicate, object)
            : TupleFactory.create4(TdbTerms.decode(quad[0]), subject, predicate, object));
  }
}
