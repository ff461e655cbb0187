package org.specqp.query.exec;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.reasoner.InfGraph;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFilteredView;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.DatasetGraphWrapperView;
import org.apache.jena.sparql.core.DynamicDatasets.DynamicDatasetGraph;
import org.apache.jena.sparql.core.GraphView;
import org.apache.jena.sparql.core.NamedGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.mem.DatasetGraphInMemory;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.graph.GraphReadOnly;
import org.apache.jena.tdb2.solver.QC2;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.specqp.dataset.DatasetViews;
import org.specqp.dataset.RankedDataset;
import org.specqp.dataset.RankedGraph;
import org.specqp.dataset.ScanLog;
import org.specqp.jena.StoredForms;
import org.specqp.jena.StoredIds;
import org.specqp.store.Dictionary;
import org.specqp.store.GraphTriples;
import org.specqp.store.MergedStore;
import org.specqp.store.ScanningStore;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.store.tdb.Snapshot;
import org.specqp.store.words.GraphTexts;
import org.specqp.store.words.TextIndex;
import org.specqp.store.words.WordQuery;
import org.specqp.store.words.index.IndexedTexts;
import org.specqp.store.words.index.WordIndex;
import org.specqp.util.Budget;

/**
 * Finds the store behind each graph of a query's dataset. It looks through the views that it
 * understands, FROM and hidden graphs, down to TDB2. Any other view may hide any triple, and is
 * scanned as it presents itself.
 */
public final class GraphStores {
  private final DatasetGraph dataset;
  private final Graph defaultGraph;
  private final ScoreSettings settings;
  private final Budget budget;
  private final @Nullable Predicate<Node> visible;
  private final Dictionary dictionary;
  private final DatasetGraph base;
  private final @Nullable Snapshot snapshot;
  private final Map<Node, Store> byName = new HashMap<>();
  private final IdentityHashMap<Graph, Store> byGraph = new IdentityHashMap<>(2);
  private final IdentityHashMap<Store, GraphTexts> texts = new IdentityHashMap<>(2);

  /** For each store of TDB2, the name of its graph, or a list of such for a merge. */
  private final IdentityHashMap<Store, Object> sources = new IdentityHashMap<>(2);

  private final Map<String, WordQuery> wordQueries = new HashMap<>(0);
  private @Nullable IndexedTexts wordIndex;
  private @Nullable Set<Node> visibleNames;
  private final boolean hasTupleFilter;
  private final ScanLog scans;
  private boolean filtered;

  GraphStores(@Nullable RankedDataset ranked, ExecutionContext execution, Budget budget) {
    this.dataset = execution.getDataset();
    this.defaultGraph = execution.getActiveGraph();
    this.settings = ranked == null ? ScoreSettings.DEFAULTS : ranked.scoreSettings();
    this.budget = budget;
    this.scans = ScanLog.of(ranked);
    this.visible = execution.getContext().get(RankedDataset.VISIBLE_GRAPHS);
    this.hasTupleFilter = QC2.getFilter(execution.getContext()) != null;
    this.dictionary = new Dictionary(budget);
    DatasetGraph layer = dataset;
    for (DatasetGraph next = below(layer); next != null; next = below(layer)) {
      filtered |= layer instanceof DatasetGraphFilteredView;
      layer = next;
    }
    this.base = layer;
    this.snapshot =
        base instanceof DatasetGraphTDB storage
            ? new Snapshot(
                storage,
                ranked == null ? null : ranked.database(),
                settings,
                QC2.getFilter(execution.getContext()),
                budget)
            : null;
    String reason = snapshot == null ? null : snapshot.whyItScans();
    if (reason != null) {
      scans.warn(reason);
    }
  }

  private @Nullable DatasetGraph below(DatasetGraph layer) {
    return DatasetViews.below(layer, visible != null);
  }

  /** Returns the view at which the search for TDB2 had to stop, if there is one. */
  @Nullable DatasetGraph opaqueView() {
    return base instanceof DatasetGraphWrapperView ? base : null;
  }

  /** Tells whether access control lets the query read all of a graph, whatever its FROM. */
  boolean isVisible(Node name) {
    return isAllowed(name) && (snapshot == null || snapshot.isWhollyVisible(name));
  }

  private boolean isAllowed(Node name) {
    return !filtered
        || visible == null
        || visible.test(Quad.isDefaultGraph(name) ? Quad.defaultGraphIRI : name);
  }

  /**
   * Tells whether a pattern that is given a term finds just the triples that are read back with
   * that term. Some graphs match literals by value, and TDB2 stores some in another form.
   */
  public boolean matchesOnlyItself(Node term) {
    if (!term.isLiteral()) {
      return !term.isTripleTerm();
    }
    return (snapshot != null || base instanceof DatasetGraphInMemory)
        && !StoredForms.isDecimal(term)
        && StoredForms.key(term).equals(term);
  }

  /** Tells whether a term may be in the data, as far as that is quick to tell. */
  public boolean mayHave(Node term) {
    return !(base instanceof DatasetGraphTDB storage)
        || !NodeId.isDoesNotExist(TDBInternal.getNodeId(storage, term));
  }

  /**
   * Returns the graphs that a GRAPH runs in. A variable stands for named graphs only, among some
   * values or among all, and never for Jena's names of the default graph and the union.
   */
  public List<Node> names(Node graph, @Nullable Set<Node> values) {
    if (!graph.isVariable()) {
      return names(Set.of(graph));
    }
    List<Node> names = names(values);
    names.removeIf(name -> Quad.isUnionGraph(name) || Quad.isDefaultGraph(name));
    return names;
  }

  private List<Node> names(@Nullable Set<Node> among) {
    List<Node> names = new ArrayList<>();
    for (Node name : among != null ? among : Iter.toList(dataset.listGraphNodes())) {
      budget.tick();
      if (among == null || ((name.isURI() || name.isBlank()) && dataset.containsGraph(name))) {
        if (snapshot == null || snapshot.isPartlyVisible(name)) {
          names.add(name);
        }
      }
    }
    if (among != null) {
      names.sort(Comparator.comparing(Node::toString));
    }
    return names;
  }

  public Store named(Node name) {
    return byName.computeIfAbsent(name, key -> resolve(dataset, name));
  }

  /** Returns the texts of one of these stores, from the word index where that serves. */
  public GraphTexts texts(Store store) {
    return texts.computeIfAbsent(
        store, key -> new GraphTexts(store, () -> words(store), wordQueries, budget));
  }

  private @Nullable TextIndex words(Store store) {
    Object source = sources.get(store);
    if (source == null || snapshot == null || !(base instanceof DatasetGraphTDB storage)) {
      return null;
    }
    if (hasTupleFilter) {
      // The score index only serves a filter that hides whole graphs.
      source = store.isIndexed() ? List.of(source, visibleGraphs(snapshot)) : null;
    }
    wordIndex = wordIndex == null ? WordIndex.view(storage, budget) : wordIndex;
    return wordIndex == null ? null : wordIndex.forGraph(source);
  }

  private Set<Node> visibleGraphs(Snapshot view) {
    if (visibleNames == null) {
      visibleNames =
          Iter.of(Quad.defaultGraphIRI)
              .append(base.listGraphNodes())
              .filter(view::isPartlyVisible)
              .toSet();
    }
    return visibleNames;
  }

  /** Returns the store of the graph that Jena has made active. */
  Store active(Graph graph) {
    if (graph.equals(defaultGraph)) {
      return named(Quad.defaultGraphIRI);
    }
    Graph inner = unwrap(graph);
    if (inner instanceof NamedGraph view && view.getGraphName() != null) {
      // In a dataset that links to other datasets' graphs, a view's name need not be the graph's.
      if (snapshot != null || base instanceof DatasetGraphInMemory) {
        return named(view.getGraphName());
      }
    }
    return byGraph.computeIfAbsent(inner instanceof NamedGraph ? graph : inner, key -> scan(graph));
  }

  /** Returns about how many matches the rarest of some patterns has, or 0 if no index tells. */
  long fewestMatches(List<Triple> patterns, Graph graph) {
    if (patterns.isEmpty() || snapshot == null || !active(graph).isIndexed()) {
      return 0;
    }
    return patterns.stream().mapToLong(pattern -> matches(pattern, active(graph))).min().orElse(0);
  }

  private long matches(Triple pattern, Store store) {
    Node subject = pattern.getSubject();
    Node object = pattern.getObject();
    if (!pattern.getPredicate().isURI()
        || settings.isBookkeeping(pattern.getPredicate())
        || !subject.isVariable()
        || object.isTripleTerm()) {
      return 0;
    }
    Terms terms = store.terms();
    return store
        .relation(terms.id(pattern.getPredicate()))
        .size(Terms.ANY, object.isVariable() ? Terms.ANY : terms.id(object));
  }

  private static Graph unwrap(Graph graph) {
    if (graph instanceof GraphReadOnly readOnly) {
      return unwrap(readOnly.getWrapped());
    }
    return graph instanceof RankedGraph.Wrapped wrapped ? unwrap(wrapped.get()) : graph;
  }

  private Store resolve(DatasetGraph layer, Node name) {
    DatasetGraph next = below(layer);
    if (next == null) {
      return inBase(name);
    }
    boolean narrows =
        layer instanceof DynamicDatasetGraph || layer instanceof DatasetGraphFilteredView;
    if (narrows && Quad.isUnionGraph(name)) {
      return merge(layer, Iter.toList(layer.listGraphNodes()));
    }
    if (layer instanceof DynamicDatasetGraph dynamic) {
      return Quad.isDefaultGraph(name)
          ? merge(next, dynamic.getOriginalDefaultGraphs())
          : merge(
              next, dynamic.getOriginalNamedGraphs().contains(name) ? List.of(name) : List.of());
    }
    RankedGraph graph = RankedGraph.defaultOf(layer);
    if (graph != null) {
      return merge(next, Quad.isDefaultGraph(name) ? List.of(graph.name()) : List.of());
    }
    return narrows && !isAllowed(name) ? merge(next, List.of()) : resolve(next, name);
  }

  private Store inBase(Node name) {
    if (snapshot != null) {
      Store store = Quad.isUnionGraph(name) ? snapshot.union() : snapshot.graph(name);
      sources.put(store, name);
      return store;
    }
    if (Quad.isUnionGraph(name)) {
      return merge(base, Iter.toList(base.listGraphNodes()));
    }
    if (Quad.isDefaultGraph(name)) {
      return scan(base.getDefaultGraph());
    }
    return base.containsGraph(name) ? scan(base.getGraph(name)) : merge(base, List.of());
  }

  private Store merge(DatasetGraph layer, Collection<Node> names) {
    List<Store> stores = new ArrayList<>();
    for (Node name : names.stream().sorted(Comparator.comparing(Node::toString)).toList()) {
      budget.tick();
      stores.add(resolve(layer, name));
    }
    if (stores.size() == 1) {
      return stores.get(0);
    }
    Terms terms = snapshot != null ? snapshot.terms() : dictionary;
    Store merged =
        new MergedStore(stores.isEmpty() ? terms : stores.get(0).terms(), stores, budget);
    if (snapshot != null && stores.stream().allMatch(sources::containsKey)) {
      sources.put(merged, stores.stream().map(sources::get).toList());
    }
    return merged;
  }

  private Store scan(Graph graph) {
    if (snapshot == null) {
      scans.explain(base);
    } else {
      scans.warn(
          "a graph of the query is not one of the database's own. Name it in GRAPH or FROM instead.");
    }
    DatasetGraph storage = storageOf(graph);
    StoredIds stored = storage instanceof DatasetGraphTDB tdb ? new StoredIds(tdb) : null;
    return new ScanningStore(new GraphTriples(graph, dictionary, stored, budget), settings, budget);
  }

  private DatasetGraph storageOf(Graph graph) {
    Graph inner = unwrap(graph);
    if (inner instanceof InfGraph inference) {
      return storageOf(inference.getRawGraph());
    }
    if (inner instanceof RankedGraph ranked) {
      return DatasetGraphWrapper.unwrap(ranked.owner());
    }
    return DatasetGraphWrapper.unwrap(inner instanceof GraphView view ? view.getDataset() : base);
  }
}
