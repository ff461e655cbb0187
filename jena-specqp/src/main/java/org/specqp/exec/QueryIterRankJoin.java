package org.specqp.exec;

import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.binding.Binding;
import org.specqp.exec.QueryIterRankedGroup.Request;
import org.specqp.plan.Plan;
import org.specqp.rank.Ranker;
import org.specqp.rank.Work;
import org.specqp.store.Store;

/** The answers of several patterns, best first, by the rank join of the query's mode. */
final class QueryIterRankJoin extends QueryIterRanked {
  QueryIterRankJoin(Store store, Request request, Binding base, ExecutionContext execution) {
    super(store, request, base, execution);
  }

  @Override
  Ranker operators(Plan plan, Work work) {
    return Ranker.joining(plan, work);
  }
}
