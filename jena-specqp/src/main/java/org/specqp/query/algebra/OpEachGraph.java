package org.specqp.query.algebra;

import java.util.Iterator;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterAssignVarValue;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.QueryIterMergeByScore;
import org.specqp.query.exec.QueryScope;

/** GRAPH around anything but plain patterns: it runs in each graph that the reader may see. */
public final class OpEachGraph extends OpPerRow {
  private final @Nullable Var score;
  private final QueryScope scope;

  /** If each graph's rows come by a falling score, they are merged by it. */
  public OpEachGraph(OpGraph graph, @Nullable Var score, QueryScope scope) {
    super("each-graph", graph);
    this.score = score;
    this.scope = scope;
  }

  @Override
  Op around(Op other) {
    return new OpEachGraph((OpGraph) other, score, scope);
  }

  @Override
  QueryIterator run(Binding row, ExecutionContext execution) {
    OpGraph graph = (OpGraph) inner;
    Node given = Var.lookup(row::get, graph.getNode());
    Iterator<Node> names =
        scope.graphs().names(graph.getNode(), given.isVariable() ? null : Set.of(given)).iterator();
    if (score != null) {
      return new QueryIterMergeByScore(
          Iter.toList(Iter.map(names, name -> runIn(name, row, execution))),
          score,
          scope.budget().part(),
          execution);
    }
    Var slot = Var.alloc(".graph");
    return eachRow(
        QueryIterPlainWrapper.create(
            Iter.map(names, name -> BindingFactory.binding(slot, name)), execution),
        next -> runIn(next.get(slot), row, execution),
        execution);
  }

  private QueryIterator runIn(Node name, Binding row, ExecutionContext execution) {
    OpGraph graph = (OpGraph) inner;
    DatasetGraph dataset = execution.getDataset();
    Graph active = Quad.isDefaultGraph(name) ? dataset.getDefaultGraph() : dataset.getGraph(name);
    QueryIterator rows =
        execute(graph.getSubOp(), row, ExecutionContext.copyChangeActiveGraph(execution, active));
    return graph.getNode() instanceof Var variable
        ? new QueryIterAssignVarValue(rows, variable, name, execution)
        : rows;
  }
}
