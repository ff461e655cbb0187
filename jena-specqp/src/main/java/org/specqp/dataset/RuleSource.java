package org.specqp.dataset;

import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import org.specqp.dataset.rules.RuleCache;
import org.specqp.rank.rules.RuleReader;
import org.specqp.rank.rules.RuleSet;
import org.specqp.store.tdb.Changes;

/** A dataset's rules: those of its files, and those of its rules graph in the reader's snapshot. */
public final class RuleSource {
  private final RuleSet fromFiles;
  private final @Nullable Node graph;
  private volatile @Nullable Cached cached;
  private volatile int count;

  private record Cached(Changes.Version version, RuleSet rules) {}

  RuleSource(Settings settings) {
    this.fromFiles = RuleCache.readAll(settings.rules());
    this.graph = settings.rulesGraph().map(NodeFactory::createURI).orElse(null);
    this.count = fromFiles.size();
  }

  public RuleSet fromFiles() {
    return fromFiles;
  }

  public @Nullable Node graph() {
    return graph;
  }

  /** Returns how many rules there were when the whole graph was last read. */
  int count() {
    return count;
  }

  /** Reads the rules graph anew, from a view that may hide some of it. */
  public RuleSet read(DatasetGraph view) {
    return graph == null || !view.containsGraph(graph)
        ? fromFiles
        : fromFiles.plus(RuleReader.read(view.getGraph(graph), graph));
  }

  /** Without a record of changes, the graph has to be read every time. */
  RuleSet current(DatasetGraph dataset, @Nullable Changes changes) {
    if (graph == null) {
      return fromFiles;
    }
    Cached known = cached;
    if (changes != null && known != null && changes.isSameAs(known.version(), graph)) {
      return known.rules();
    }
    RuleSet rules = read(dataset);
    count = rules.size();
    if (changes != null && !changes.mayHaveWrittenTo(graph)) {
      cached = new Cached(changes.version(), rules);
    }
    return rules;
  }

  /** Throws if a transaction is about to commit an invalid rule. */
  void checkCommit(DatasetGraph dataset, @Nullable Changes changes) {
    if (graph != null && (changes == null || changes.mayHaveWrittenTo(graph))) {
      count = read(dataset).size();
    }
  }
}
