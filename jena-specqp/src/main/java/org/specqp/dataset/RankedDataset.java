package org.specqp.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ReadWrite;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.DatasetGraphWrapperView;
import org.apache.jena.sparql.core.DynamicDatasets.DynamicDatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.Symbol;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;
import org.specqp.DiskFullException;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.jena.NodeFile;
import org.specqp.jena.PinnedReads;
import org.specqp.jena.TextReaders;
import org.specqp.rank.rules.RuleSet;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;
import org.specqp.store.tdb.Changes;
import org.specqp.store.tdb.IndexState;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.store.words.index.WordIndex;

/**
 * A dataset with its settings and rules. Reads and writes pass straight through, and the index
 * follows them from inside TDB2; this wrapper refuses invalid commits and looks after the index
 * between transactions.
 */
public final class RankedDataset extends DeletingDataset {
  /**
   * Context key for a {@code Predicate<Node>} on graph names. It promises that the filtered view
   * being queried hides whole graphs and nothing else, so the index can serve it.
   */
  public static final Symbol VISIBLE_GRAPHS = Symbol.create(SQ.NS + "internal:visibleGraphs");

  private static final Logger LOG = LoggerFactory.getLogger(RankedDataset.class);

  private final DatasetGraph inner;
  private final Settings settings;
  private final ScoreSettings scoreSettings;
  private final RuleSource rules;
  private final @Nullable DatasetGraphSwitchable container;
  private final @Nullable IndexedDatabase database;
  private final @Nullable PinnedReads reads;
  private final QueryMetrics metrics = new QueryMetrics();
  private final ScanLog scans = new ScanLog();

  /** The thread's additions to an unindexed dataset that are to be checked at its commit. */
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<List<Quad>> suspects = ThreadLocal.withInitial(ArrayList::new);

  /** The rules with which the thread's writer began, where no index records what it changes. */
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<@Nullable RuleSet> committedRules = new ThreadLocal<>();

  private RankedDataset(DatasetGraph inner, Settings settings) {
    super(inner, inner.getContext().copy());
    this.inner = inner;
    this.settings = settings;
    this.rules = new RuleSource(settings);
    this.container = containerOf(inner);
    this.reads = inner instanceof DatasetGraphSwitchable bare ? new PinnedReads(bare) : null;
    this.database = container == null ? null : IndexedDatabase.of(container, settings);
    this.scoreSettings =
        database == null ? ScoreSettings.DEFAULTS.overriddenBy(settings) : database.settings();
  }

  public static RankedDataset wrap(DatasetGraph dataset, Settings settings) {
    RankedDataset ranked =
        new RankedDataset(dataset instanceof RankedDataset old ? old.inner : dataset, settings);
    ranked.awaitIndex();
    if (ranked.container != null) {
      WordIndex.update(ranked.container, settings, false);
    }
    if (ranked.rules.graph() != null) {
      ranked.read(ranked::currentRules);
    }
    return ranked;
  }

  /** Runs a task in a read transaction, if the dataset has transactions. */
  public void read(Runnable task) {
    if (supportsTransactions()) {
      executeRead(task);
    } else {
      task.run();
    }
  }

  private static @Nullable DatasetGraphSwitchable containerOf(DatasetGraph dataset) {
    if (dataset instanceof DatasetGraphSwitchable switchable) {
      return switchable;
    }
    return dataset instanceof DatasetGraphWrapper wrapper
            && !(dataset instanceof DatasetGraphWrapperView)
        ? containerOf(wrapper.getWrapped())
        : null;
  }

  /** Returns the ranked dataset behind any wrappers and views, if there is one. */
  public static @Nullable RankedDataset find(@Nullable DatasetGraph dataset) {
    if (dataset instanceof RankedDataset ranked) {
      return ranked;
    }
    if (dataset instanceof DynamicDatasetGraph dynamic) {
      return find(dynamic.getOriginal());
    }
    if (dataset instanceof DatasetGraphWrapper wrapper) {
      return find(wrapper.getWrapped());
    }
    RankedGraph graph = RankedGraph.defaultOf(dataset);
    return graph == null ? null : graph.owner();
  }

  public Settings settings() {
    return settings;
  }

  public int ruleCount() {
    return rules.count();
  }

  public QueryMetrics metrics() {
    return metrics;
  }

  ScanLog scans() {
    return scans;
  }

  public IndexState indexState() {
    return database == null ? IndexState.NONE : database.state();
  }

  /** Returns when the index is ready, or cannot be made so for now. */
  public void awaitIndex() {
    if (database != null) {
      database.await();
    }
  }

  /** Returns the differences between the index and the data. */
  public List<String> check() {
    awaitIndex();
    return container == null ? List.of() : IndexedDatabase.check(container);
  }

  public boolean keepsWords() {
    return container != null && WordIndex.isKept(container);
  }

  public ScoreSettings scoreSettings() {
    return scoreSettings;
  }

  public @Nullable IndexedDatabase database() {
    return database;
  }

  public RuleSource rules() {
    return rules;
  }

  public RuleSet currentRules() {
    if (rules.graph() == null) {
      return rules.fromFiles();
    }
    RuleSet committed = isInTransaction() ? committedRules.get() : null;
    return committed != null ? committed : rules.current(get(), changes());
  }

  private @Nullable Changes changes() {
    return database != null && getBase() instanceof DatasetGraphTDB storage
        ? Changes.of(database, storage)
        : null;
  }

  @Override
  protected DatasetGraph get() {
    return reads == null ? inner : reads.current();
  }

  @Override
  public void begin() {
    begin(TxnType.READ_PROMOTE);
  }

  @Override
  public void begin(ReadWrite mode) {
    begin(TxnType.convert(mode));
  }

  @Override
  public void begin(TxnType type) {
    if (isInTransaction()) {
      super.begin(type);
      return;
    }
    committedRules.remove();
    if (type != TxnType.READ) {
      suspects.remove();
    }
    if (database != null) {
      if (type == TxnType.WRITE) {
        database.room().require(0);
      }
      database.maintain();
    }
    if (reads == null) {
      inner.begin(type);
    } else {
      reads.begin(type);
    }
    if (type != TxnType.READ) {
      if (database != null && changes() == null) {
        beginAgainWithIndex(type, database);
      }
      rememberCommittedRules();
    }
  }

  /** A writer that waited for a compaction finds itself in storage that the index has not seen. */
  private void beginAgainWithIndex(TxnType type, IndexedDatabase indexed) {
    inner.abort();
    indexed.maintain();
    inner.begin(type);
    if (type == TxnType.WRITE && changes() == null) {
      NodeFile.realign(getBase());
    }
  }

  /** A writer's own queries use these, since its edits only apply on commit. */
  private void rememberCommittedRules() {
    try {
      RuleSet committed = currentRules();
      if (rules.graph() != null && changes() == null) {
        committedRules.set(committed);
      }
    } catch (BadInputException e) {
      LOG.debug("This transaction may be the one that mends the rules", e);
    }
  }

  @Override
  public void commit() {
    if (transactionMode() != ReadWrite.WRITE) {
      finish(DatasetGraph::commit);
      return;
    }
    try {
      checkCommit();
      finish(DatasetGraph::commit);
    } catch (BadInputException | DiskFullException e) {
      if (isInTransaction()) {
        abort();
      }
      throw e;
    }
  }

  @Override
  public void abort() {
    finish(isBehindWrapper() ? TextReaders::abort : DatasetGraph::abort);
  }

  @Override
  public void end() {
    finish(DatasetGraph::end);
  }

  @Override
  boolean isTdb2() {
    return container != null;
  }

  @Override
  public boolean isBehindWrapper() {
    return container != null && reads == null;
  }

  private void finish(Consumer<DatasetGraph> ending) {
    committedRules.remove();
    if (reads == null) {
      ending.accept(inner);
    } else {
      reads.finish(ending);
    }
  }

  /** Throws if the thread's transaction could not be committed as it is now. It stays open. */
  public void checkCommit() {
    Changes changes = changes();
    refuse(changes == null ? null : changes.invalidScore());
    if (changes == null) {
      for (Quad added : suspects.get()) {
        if (inner.contains(added)) {
          refuse(problem(added.getGraph(), added.asTriple()));
        }
      }
      suspects.remove();
    }
    rules.checkCommit(inner, changes);
  }

  private static void refuse(@Nullable String problem) {
    if (problem != null) {
      throw new BadInputException("The write is refused: " + problem + ", but " + Scores.ADVICE);
    }
  }

  /** Describes the invalid score that a triple of a graph brings, if there is one. */
  public @Nullable String problem(Node name, Triple added) {
    Graph graph = Quad.isDefaultGraph(name) ? inner.getDefaultGraph() : inner.getGraph(name);
    return new ScoreGuard(scoreSettings).problem(graph, added);
  }

  /** Where a commit could not be undone, an invalid score is refused before it is added. */
  void beforeAdd(@Nullable Node graph, Triple triple) {
    if (changes() == null && new ScoreGuard(scoreSettings).concerns(triple)) {
      Node name = graph == null ? Quad.defaultGraphIRI : graph;
      if (supportsTransactionAbort() && isInTransaction()) {
        suspects.get().add(Quad.create(name, triple));
      } else {
        refuse(problem(name, triple));
      }
    }
  }

  @Override
  public void add(Quad quad) {
    beforeAdd(quad.getGraph(), quad.asTriple());
    super.add(quad);
  }

  @Override
  public void add(Node graph, Node subject, Node predicate, Node object) {
    beforeAdd(graph, Triple.create(subject, predicate, object));
    super.add(graph, subject, predicate, object);
  }

  @Override
  public void addGraph(Node name, Graph graph) {
    if (changes() == null) {
      ScoreGuard guard = new ScoreGuard(scoreSettings);
      graph.find().filterKeep(guard::concerns).forEach(each -> refuse(guard.problem(graph, each)));
    }
    super.addGraph(name, graph);
  }

  @Override
  public Graph getDefaultGraph() {
    return view(Quad.defaultGraphNodeGenerated, inner.getDefaultGraph());
  }

  @Override
  public Graph getUnionGraph() {
    return view(Quad.unionGraph, inner.getUnionGraph());
  }

  @Override
  public @Nullable Graph getGraph(@Nullable Node name) {
    if (name == null) {
      return getDefaultGraph();
    }
    Graph graph = inner.getGraph(name);
    return graph == null ? null : view(name, graph);
  }

  private Graph view(Node name, Graph graph) {
    return inner instanceof DatasetGraphSwitchable switchable
        ? new RankedGraph.Stored(this, switchable, name)
        : new RankedGraph.Wrapped(this, graph, name);
  }

  @Override
  public void close() {
    if (database != null) {
      database.awaitBackgroundWork();
    }
    super.close();
  }
}
