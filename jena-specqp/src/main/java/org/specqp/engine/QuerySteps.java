package org.specqp.engine;

import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.specqp.exec.QueryScope;
import org.specqp.rewrite.ConvertToQuads;
import org.specqp.rewrite.ExpandPatterns;
import org.specqp.rewrite.FeedJoins;
import org.specqp.rewrite.InlineNumbers;
import org.specqp.rewrite.JoinInAnyOrder;
import org.specqp.rewrite.JoinPlainPatternsOnIds;
import org.specqp.rewrite.KeepBestPerEntity;
import org.specqp.rewrite.LetPlainPartsSelect;
import org.specqp.rewrite.PlaceFilters;
import org.specqp.rewrite.PlanExists;
import org.specqp.rewrite.PushGraphIntoPatterns;
import org.specqp.rewrite.PushLimitIntoRankedGroups;
import org.specqp.rewrite.PushScoreFloorIntoRankedGroups;
import org.specqp.rewrite.PushValuesIntoRankedGroups;
import org.specqp.rewrite.PutRankedGroupFirst;
import org.specqp.rewrite.ReplaceMinusByNotExists;
import org.specqp.rewrite.ReplaceOptionalByJoin;
import org.specqp.rewrite.ReplaceSortByScoreOrder;
import org.specqp.rewrite.StopAtBestScore;
import org.specqp.rewrite.UseOwnOperators;
import org.specqp.syntax.RankingCompiler;

/**
 * A query's way from its syntax to the algebra that is run. Jena's optimiser has no part in it: it
 * would change scores, and it changes the rows of some queries too.
 */
final class QuerySteps {
  private final QueryScope scope;
  private final ExecutionContext execution;

  QuerySteps(QueryScope scope, ExecutionContext execution) {
    this.scope = scope;
    this.execution = execution;
  }

  /** A query may get a row of initial values. */
  Op plan(Query query, boolean hasInput) {
    Op compiled = new RankingCompiler(scope, execution.getContext()).compileQuery(query);
    return UseOwnOperators.applyToQuery(rewrite(compiled, hasInput), scope);
  }

  /**
   * Plans the pattern of an EXISTS, or a part of the query that selects a ranked group's values.
   */
  private Op planPart(Op part) {
    return UseOwnOperators.apply(rewrite(part, true), scope);
  }

  private Op rewrite(Op compiled, boolean hasInput) {
    Op op = ExpandPatterns.apply(compiled, execution.getContext());
    op = InlineNumbers.apply(op);
    op = hasInput ? op : ReplaceOptionalByJoin.apply(op);
    op = PushGraphIntoPatterns.apply(op);
    op = ReplaceMinusByNotExists.apply(op);
    op = hasInput ? op : PutRankedGroupFirst.apply(op);
    op = PushValuesIntoRankedGroups.apply(op);
    op = PushScoreFloorIntoRankedGroups.apply(op);
    op = LetPlainPartsSelect.apply(op, execution.getContext(), this::planPart);
    op = PlaceFilters.apply(op);
    op = FeedJoins.apply(op);
    op = ReplaceSortByScoreOrder.apply(op, scope);
    op = StopAtBestScore.apply(op, scope);
    op = PushLimitIntoRankedGroups.apply(op, scope);
    op = KeepBestPerEntity.apply(op);
    op = JoinInAnyOrder.apply(op);
    op = JoinPlainPatternsOnIds.apply(op, scope);
    op = PlanExists.apply(op, this::planPart);
    return execution.getDataset() instanceof DatasetGraphTDB ? ConvertToQuads.apply(op) : op;
  }
}
