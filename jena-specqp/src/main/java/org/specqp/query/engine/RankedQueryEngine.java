package org.specqp.query.engine;

import java.util.HashSet;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryExecException;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.DatasetDescription;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.apache.jena.sparql.core.DatasetGraphWrapperView;
import org.apache.jena.sparql.core.DynamicDatasets;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.Plan;
import org.apache.jena.sparql.engine.PlanOp;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIterRoot;
import org.apache.jena.sparql.engine.iterator.QueryIteratorCheck;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.mgt.Explain;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.DatasetUtils;
import org.apache.jena.sparql.util.NodeUtils;
import org.apache.jena.tdb2.TDB2;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.specqp.dataset.RankedDataset;
import org.specqp.query.exec.QueryIterResults;
import org.specqp.query.exec.QueryScope;
import org.specqp.query.explain.Explainer;

/**
 * Evaluates a query as Jena's engine for the dataset would, but with the plan that {@link
 * QuerySteps} makes.
 */
final class RankedQueryEngine {
  private RankedQueryEngine() {}

  static Plan plan(Query query, @Nullable DatasetGraph given, Binding input, Context context) {
    query.ensureResultVars();
    RankedDataset ranked = RankedDataset.find(given);
    DatasetGraph dataset = target(query, given, context);
    // This would take the hidden variables, scores among them, out of the rows after each plain
    // pattern.
    context.set(ARQ.hideNonDistiguishedVariables, false);
    ExecutionContext base = ExecutionContext.create(dataset, context);
    QueryScope scope = new QueryScope(ranked, base);
    ExecutionContext execution =
        hasUnionDefault(dataset, context)
            ? ExecutionContext.copyChangeActiveGraph(base, dataset.getUnionGraph())
            : base;
    try {
      Explainer.watch(context, scope);
      Op op = new QuerySteps(scope, execution).plan(query, !input.isEmpty());
      Explain.explain("ALGEBRA", op, context);
      QueryIterator rows =
          new QueryIterResults(
              () -> QC.execute(op, QueryIterRoot.create(input, execution), execution),
              scope,
              execution);
      return new PlanOp(op, scope::close, QueryIteratorCheck.check(rows, execution));
    } catch (RuntimeException e) {
      scope.close();
      throw e;
    }
  }

  private static DatasetGraph target(Query query, @Nullable DatasetGraph given, Context context) {
    if (given == null) {
      if (!query.hasDatasetDescription()) {
        throw new QueryExecException("The query has no dataset, and names none with FROM");
      }
      return DatasetUtils.createDatasetGraph(query.getDatasetDescription(), query.getBaseURI());
    }
    DatasetGraph dataset = given;
    while (dataset instanceof DatasetGraphWrapper wrapper
        && !(dataset instanceof DatasetGraphWrapperView)) {
      dataset = wrapper.getWrapped();
    }
    if (!query.hasDatasetDescription()) {
      return dataset;
    }
    DatasetDescription description = DatasetDescription.create(query, context);
    Set<Node> merged =
        new HashSet<>(NodeUtils.convertToSetNodes(description.getDefaultGraphURIs()));
    if (hasUnionDefault(dataset, context)) {
      merged.add(Quad.unionGraph);
    }
    return DynamicDatasets.dynamicDataset(
        merged, NodeUtils.convertToSetNodes(description.getNamedGraphURIs()), dataset, false);
  }

  private static boolean hasUnionDefault(DatasetGraph dataset, Context context) {
    return dataset instanceof DatasetGraphTDB
        && (context.isTrue(TDB2.symUnionDefaultGraph1)
            || context.isTrue(TDB2.symUnionDefaultGraph2));
  }
}
