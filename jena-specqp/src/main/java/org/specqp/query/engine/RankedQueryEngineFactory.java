package org.specqp.query.engine;

import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.Plan;
import org.apache.jena.sparql.engine.QueryEngineFactory;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.modify.UpdateEngineWorker;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.util.Context;
import org.specqp.Settings;
import org.specqp.dataset.RankedDataset;
import org.specqp.query.syntax.GroupRewriter;
import org.specqp.query.syntax.RankingCalls;
import org.specqp.settings.ContextSettings;

/** Takes the queries that have something to rank, and leaves all others to Jena. */
public final class RankedQueryEngineFactory implements QueryEngineFactory {
  @Override
  public boolean accept(Query query, DatasetGraph dataset, Context context) {
    return RankingCalls.anywhere(query) || ranksAll(query, dataset, context);
  }

  private static boolean ranksAll(Query query, DatasetGraph dataset, Context context) {
    RankedDataset ranked = RankedDataset.find(dataset);
    return context != null
        && ContextSettings.ranksAll(
            ranked == null ? Settings.defaults() : ranked.settings(), context)
        && query.isSelectType()
        && !query.hasOrderBy()
        && !query.hasGroupBy()
        && query.getQueryPattern() instanceof ElementGroup where
        && GroupRewriter.hasPatterns(where, context)
        && !(query.isQueryResultStar() && isPartOfUpdate());
  }

  /**
   * Jena runs an update's WHERE as a SELECT * that nothing else marks. Relaxing that unasked would
   * delete and insert what the user never matched.
   */
  private static boolean isPartOfUpdate() {
    String worker = UpdateEngineWorker.class.getName();
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(worker)));
  }

  @Override
  public Plan create(Query query, DatasetGraph dataset, Binding input, Context context) {
    return RankedQueryEngine.plan(query, dataset, input, context);
  }

  /** Groups are gone once a query is algebra, and so is the meaning of {@code sq:score()}. */
  @Override
  public boolean accept(Op op, DatasetGraph dataset, Context context) {
    return false;
  }

  @Override
  public Plan create(Op op, DatasetGraph dataset, Binding input, Context context) {
    throw new UnsupportedOperationException("Ranking needs the query, not its algebra");
  }
}
