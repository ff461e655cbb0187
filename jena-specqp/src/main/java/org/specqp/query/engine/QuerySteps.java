package org.specqp.query.engine;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.specqp.query.exec.QueryScope;
import org.specqp.query.rewrite.joins.FeedJoins;
import org.specqp.query.rewrite.joins.JoinPlainPatternsOnIds;
import org.specqp.query.rewrite.joins.PushDemandsIntoRankedGroups;
import org.specqp.query.rewrite.joins.PutRankedGroupFirst;
import org.specqp.query.rewrite.order.JoinInAnyOrder;
import org.specqp.query.rewrite.order.KeepBestPerEntity;
import org.specqp.query.rewrite.order.PushLimitIntoRankedGroups;
import org.specqp.query.rewrite.order.ReplaceSortByScoreOrder;
import org.specqp.query.rewrite.order.StopAtBestScore;
import org.specqp.query.rewrite.plain.ConvertToQuads;
import org.specqp.query.rewrite.plain.ExpandPatterns;
import org.specqp.query.rewrite.plain.InlineNumbers;
import org.specqp.query.rewrite.plain.MergePatterns;
import org.specqp.query.rewrite.plain.PlaceFilters;
import org.specqp.query.rewrite.plain.PlanExists;
import org.specqp.query.rewrite.plain.PushGraphIntoPatterns;
import org.specqp.query.rewrite.plain.ReplaceMinusByNotExists;
import org.specqp.query.rewrite.plain.ReplaceOptionalByJoin;
import org.specqp.query.rewrite.plain.SplitDisjunctions;
import org.specqp.query.rewrite.plain.UseOwnOperators;
import org.specqp.query.syntax.RankingCompiler;

/**
 * A query's way from its syntax to the algebra that is run. Jena's optimiser has no part in it: it
 * would change scores, and it changes the rows of some queries too.
 */
final class QuerySteps {
  private static final boolean CHECKED = QuerySteps.class.desiredAssertionStatus();

  private final QueryScope scope;
  private final ExecutionContext execution;

  QuerySteps(QueryScope scope, ExecutionContext execution) {
    this.scope = scope;
    this.execution = execution;
  }

  /** A query may get a row of initial values. */
  Op plan(Query query, boolean hasInput) {
    Op compiled = new RankingCompiler(scope, execution.getContext()).compileQuery(query);
    return step(rewrite(compiled, hasInput), op -> UseOwnOperators.applyToQuery(op, scope));
  }

  /**
   * Plans the pattern of an EXISTS, or a part of the query that selects a ranked group's values.
   */
  private Op planPart(Op part) {
    return step(rewrite(part, true), op -> UseOwnOperators.apply(op, scope));
  }

  private Op rewrite(Op compiled, boolean hasInput) {
    Context context = execution.getContext();
    List<UnaryOperator<Op>> steps =
        List.of(
            op -> ExpandPatterns.apply(op, context),
            InlineNumbers::apply,
            op -> hasInput ? op : ReplaceOptionalByJoin.apply(op),
            PushGraphIntoPatterns::apply,
            MergePatterns::apply,
            ReplaceMinusByNotExists::apply,
            op -> hasInput ? op : PutRankedGroupFirst.apply(op),
            op -> PushDemandsIntoRankedGroups.apply(op, context, this::planPart),
            PlaceFilters::apply,
            SplitDisjunctions::apply,
            op -> FeedJoins.apply(op, hasInput, scope),
            op -> ReplaceSortByScoreOrder.apply(op, scope),
            op -> StopAtBestScore.apply(op, scope),
            op -> PushLimitIntoRankedGroups.apply(op, scope),
            KeepBestPerEntity::apply,
            JoinInAnyOrder::apply,
            op -> JoinPlainPatternsOnIds.apply(op, scope),
            op -> PlanExists.apply(op, this::planPart),
            op ->
                execution.getDataset() instanceof DatasetGraphTDB ? ConvertToQuads.apply(op) : op);
    Op plan = compiled;
    for (UnaryOperator<Op> rewrite : steps) {
      plan = step(plan, rewrite);
    }
    return plan;
  }

  private static Op step(Op plan, UnaryOperator<Op> rewrite) {
    PlanCheck check = CHECKED ? new PlanCheck(plan) : null;
    Op result = rewrite.apply(plan);
    if (check != null) {
      check.verify(result);
    }
    return result;
  }
}
