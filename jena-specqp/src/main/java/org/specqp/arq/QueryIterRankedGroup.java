package org.specqp.arq;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterConcat;
import org.jspecify.annotations.Nullable;
import org.specqp.plan.Limit;
import org.specqp.store.Store;
import org.specqp.store.StoredForms;

/**
 * Joins a ranked group with its input. The input's values restrict one run of the group, and its
 * answers are joined back to the rows, so they come best first and keep their scores.
 */
final class QueryIterRankedGroup extends QueryIterComputed {
  /** Where the order does not matter, this many input rows are held at a time. */
  private static final long BATCH = 10_000;

  private final OpRanked op;
  private final QueryIterator input;
  private final List<Var> variables = new ArrayList<>();
  private @Nullable RowTable rows;
  private @Nullable QueryIterator answers;
  private Iterator<Binding> joined = Collections.emptyIterator();

  QueryIterRankedGroup(OpRanked op, QueryIterator input, ExecutionContext execution) {
    super(op.group().scope().budget().part(), execution);
    this.op = op;
    this.input = own(input);
    for (Node column : op.columns()) {
      if (column instanceof Var variable) {
        variables.add(variable);
      }
    }
    if (op.graph() instanceof Var variable) {
      variables.add(variable);
    }
  }

  @Override
  @Nullable Binding computeNext() {
    while (!joined.hasNext()) {
      if (rows != null && answers != null && answers.hasNext()) {
        joined = rows.join(answers.next());
      } else if (input.hasNext()) {
        if (answers != null) {
          disown(answers);
        }
        budget.close();
        rows = new RowTable(input, op.isOrdered() ? Long.MAX_VALUE : BATCH, variables, budget);
        answers = own(run(rows.rows()));
      } else {
        return null;
      }
    }
    return joined.next();
  }

  private QueryIterator run(List<Binding> given) {
    Map<Integer, Set<Node>> allowed = new HashMap<>(op.allowed());
    // A limit only holds if the join with the input keeps every answer.
    boolean keepsAll = given.size() == 1 && Set.copyOf(variables).size() == variables.size();
    for (int column = 0; column < op.columns().size(); column++) {
      Set<Node> values = valuesOf(op.columns().get(column), given);
      if (values != null && column < op.group().variables().size()) {
        allowed.merge(column, values, SetUtils::intersection);
      } else if (values != null) {
        keepsAll = false;
      }
    }
    // A decimal does not tell which of its ids the data has, so the join has to pick it out.
    if (allowed.values().removeIf(values -> values.stream().anyMatch(StoredForms::isDecimal))) {
      keepsAll = false;
    }
    Request request = new Request(op, allowed, keepsAll ? op.limit() : Limit.NONE);
    ExecutionContext execution = getExecContext();
    Graphs graphs = op.group().scope().graphs();
    Node graph = op.graph();
    if (!(graph instanceof Var variable)) {
      Store store = graph == null ? graphs.active(execution.getActiveGraph()) : graphs.named(graph);
      return QueryIterRanked.over(store, request, BindingFactory.empty(), execution);
    }
    List<QueryIterRanked> perGraph = new ArrayList<>();
    for (Node name : graphs.names(valuesOf(variable, given))) {
      Binding base = BindingFactory.binding(variable, name);
      perGraph.add(own(QueryIterRanked.over(graphs.named(name), request, base, execution)));
    }
    if (op.scoreColumn() instanceof Var score) {
      return new QueryIterMergeByScore(perGraph, score, budget.part(), execution);
    }
    QueryIterConcat tied = new QueryIterConcat(execution);
    perGraph.forEach(tied::add);
    return tied;
  }

  private static @Nullable Set<Node> valuesOf(Node column, List<Binding> given) {
    return column instanceof Var variable ? Restrictions.ofRows(given, variable) : Set.of(column);
  }

  /** What one run of the group is asked for, in each of its graphs. */
  record Request(OpRanked op, Map<Integer, Set<Node>> allowed, Limit limit) {}
}
