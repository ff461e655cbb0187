package org.specqp.host;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.QueryEngineRegistry;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.util.Context;
import org.specqp.dataset.RankedDataset;
import org.specqp.jena.TripleTermScans;
import org.specqp.query.engine.RankedQueryEngineFactory;
import org.specqp.query.explain.Explainer;

/** What a server may ask of, and tell, the engine about one query. */
public final class Executions {
  private Executions() {}

  /** Tells whether Spec-QP runs this query, rather than Jena alone. */
  public static boolean isRanked(QueryExec execution) {
    return QueryEngineRegistry.findFactory(
            execution.getQuery(), execution.getDataset(), execution.getContext())
        instanceof RankedQueryEngineFactory;
  }

  /**
   * Promises that the filtered view being queried hides these whole graphs and nothing else, so the
   * index can serve it.
   */
  public static void setVisibleGraphs(Context context, Predicate<Node> visible) {
    context.set(RankedDataset.VISIBLE_GRAPHS, visible);
  }

  /**
   * Makes the queries that run with this context stop when they are cancelled, whatever they match.
   */
  public static void makeCancellable(Context context) {
    TripleTermScans.makeCancellable(context);
  }

  /**
   * Watches an execution that has not started. After its last row, and still in its transaction,
   * the result has a line for each ranked constant that neither the data nor the rules have.
   */
  public static Supplier<List<String>> unknownTerms(QueryExec execution) {
    return Explainer.unknownTerms(execution);
  }

  /** Starts the rebuild of a ranked dataset's index in the background, if one is due. */
  public static void maintainIndex(DatasetGraph dataset) {
    RankedDataset ranked = RankedDataset.find(dataset);
    if (ranked != null) {
      ranked.read(() -> {});
    }
  }
}
