package org.specqp.query.exec;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;
import org.specqp.LimitExceededException;
import org.specqp.Settings;
import org.specqp.dataset.RankedDataset;
import org.specqp.rank.rules.Relaxer;
import org.specqp.rank.rules.RuleSet;
import org.specqp.settings.ContextSettings;
import org.specqp.store.ScoreSettings;
import org.specqp.util.Budget;

/** What the ranked groups of one execution share: its settings, rules, graphs and budget. */
public final class QueryScope {
  private final long began = System.nanoTime();
  private final @Nullable RankedDataset dataset;
  private final ExecutionContext execution;
  private final Settings settings;
  private final Budget budget;
  private final List<RankedGroup> groups = new ArrayList<>();
  private final ReadMeter meter = new ReadMeter();
  private boolean explained;
  private @Nullable GraphStores graphs;
  private @Nullable Relaxer relaxer;
  private boolean closed;

  public QueryScope(@Nullable RankedDataset dataset, ExecutionContext execution) {
    Context context = execution.getContext();
    AtomicBoolean cancelled = execution.getCancelSignal();
    this.dataset = dataset;
    this.execution = execution;
    this.settings =
        ContextSettings.of(dataset == null ? Settings.defaults() : dataset.settings(), context);
    this.budget =
        new Budget(settings.maxMemory(), cancelled == null ? new AtomicBoolean() : cancelled);
  }

  public Settings settings() {
    return settings;
  }

  public Budget budget() {
    return budget;
  }

  public ReadMeter meter() {
    return meter;
  }

  /** Has the groups keep a trace, and returns them: those so far, and those still to come. */
  public List<RankedGroup> traceGroups() {
    explained = true;
    return groups;
  }

  /** Tells whether the score index is likely to serve the query. */
  public boolean hasIndex() {
    return graphs().named(Quad.defaultGraphIRI).isIndexed();
  }

  public ScoreSettings scoreSettings() {
    return dataset == null ? ScoreSettings.DEFAULTS : dataset.scoreSettings();
  }

  /** Tells whether Jena moves large sorts to disk. */
  public boolean spills() {
    return execution.getContext().getLong(ARQ.spillToDiskThreshold, -1) >= 0;
  }

  public boolean isExplained() {
    return explained;
  }

  public RankedGroup group(Map<Triple, Importance> patterns) {
    if (patterns.size() > settings.maxPatterns()) {
      throw new LimitExceededException(
          "A ranked group has %s patterns, more than maxPatterns, %s. Move some after the BIND, or raise maxPatterns."
              .formatted(patterns.size(), settings.maxPatterns()));
    }
    RankedGroup group = new RankedGroup(this, patterns);
    groups.add(group);
    return group;
  }

  public GraphStores graphs() {
    if (graphs == null) {
      graphs = new GraphStores(dataset, execution, budget);
    }
    return graphs;
  }

  /** Tells whether one of the rules that apply to this query has a constant. */
  public boolean rulesName(Node term) {
    return relaxer().rules().terms().contains(term);
  }

  Relaxer relaxer() {
    if (relaxer == null) {
      relaxer = new Relaxer(rules(), settings.maxSteps(), settings.maxAlternatives(), budget::tick);
    }
    return relaxer;
  }

  /** A rules graph is data like any other: what the reader may not see does not apply. */
  private RuleSet rules() {
    if (dataset == null || settings.maxSteps() == 0) {
      return RuleSet.EMPTY;
    }
    Node graph = dataset.rules().graph();
    if (graph == null || !graphs().isVisible(graph)) {
      return dataset.rules().fromFiles();
    }
    DatasetGraph view = graphs().opaqueView();
    return view == null ? dataset.currentRules() : dataset.rules().read(view);
  }

  public void close() {
    budget.close();
    if (dataset != null && !closed) {
      long reads = 0;
      long probes = 0;
      for (RankedGroup group : groups) {
        reads += group.counters().reads();
        probes += group.counters().probes();
      }
      dataset.metrics().record(System.nanoTime() - began, reads, probes);
    }
    closed = true;
  }
}
