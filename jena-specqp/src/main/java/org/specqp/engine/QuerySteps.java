package org.specqp.engine;

import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.specqp.algebra.OpRanked;
import org.specqp.exec.QueryScope;
import org.specqp.jena.AlgebraExists;
import org.specqp.jena.SafeOptimizer;
import org.specqp.rewrite.ChargeHeldRows;
import org.specqp.rewrite.ConvertToQuads;
import org.specqp.rewrite.DeferJoins;
import org.specqp.rewrite.PushLimitIntoRankedGroups;
import org.specqp.rewrite.PushValuesIntoRankedGroups;
import org.specqp.rewrite.ReplaceSortByScoreOrder;
import org.specqp.syntax.RankingCompiler;

/**
 * A query's way from its syntax to the algebra that is run. Ranked groups become operators before
 * Jena's optimiser, which would change their scores, and sorts by score are replaced after it, when
 * it can no longer change the order of rows.
 */
record QuerySteps(
    QueryScope scope, ExecutionContext execution, Binding input, boolean unionDefault) {
  Op plan(Query query) {
    Context context = execution.getContext();
    Op op = new RankingCompiler(scope, context).compileQuery(query);
    boolean composed = !isOnlyRanked(op);
    boolean onTdb2 = execution.getDataset() instanceof DatasetGraphTDB;

    op = PushValuesIntoRankedGroups.apply(op);
    op = input.isEmpty() ? op : Substitute.substitute(op, input);
    op = composed ? SafeOptimizer.optimize(op, context) : op;
    op = composed ? AlgebraExists.everywhere(op) : op;
    op = onTdb2 ? ConvertToQuads.apply(op, composed, unionDefault, scope) : op;
    op = ReplaceSortByScoreOrder.apply(op, scope);
    op = PushLimitIntoRankedGroups.apply(op);
    op = composed || isSorted(op) ? ChargeHeldRows.apply(op, scope, context) : op;
    op = composed ? DeferJoins.apply(op) : op;
    return op;
  }

  /** The usual ranked query gives the optimiser nothing to do, and can take less time than it. */
  private static boolean isOnlyRanked(Op op) {
    Op inner = op instanceof OpSlice slice ? slice.getSubOp() : op;
    inner = inner instanceof OpProject project ? project.getSubOp() : inner;
    if (inner instanceof OpOrder order
        && order.getConditions().stream().allMatch(key -> key.getExpression().isVariable())) {
      inner = order.getSubOp();
    }
    return inner instanceof OpRanked;
  }

  private static boolean isSorted(Op op) {
    return op instanceof OpOrder || (op instanceof Op1 one && isSorted(one.getSubOp()));
  }
}
