package org.specqp.exec;

import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.binding.Binding;
import org.specqp.exec.QueryIterRankedGroup.Request;
import org.specqp.plan.Plan;
import org.specqp.rank.Ranker;
import org.specqp.rank.Work;
import org.specqp.store.Store;

/** A pattern and its relaxations, best first; each list is opened when its weight is reached. */
final class QueryIterIncrementalMerge extends QueryIterRanked {
  QueryIterIncrementalMerge(
      Store store, Request request, Binding base, ExecutionContext execution) {
    super(store, request, base, execution);
  }

  @Override
  Ranker operators(Plan plan, Work work) {
    return Ranker.merging(plan, work);
  }
}
