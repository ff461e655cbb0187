package org.specqp.exec;

import java.util.ArrayList;
import java.util.HashMap;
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
import org.specqp.plan.Limit;
import org.specqp.rank.Answer;
import org.specqp.store.Store;
import org.specqp.store.StoredForms;

/**
 * Joins a ranked group with its input. The input's values restrict one run of the group, and its
 * answers are joined back to the rows, so they come best first and keep their scores.
 */
public final class QueryIterRankedGroup extends QueryIterBatchJoin {
  private final RankedTable table;
  private final Explaining why;
  private final List<Var> variables = new ArrayList<>();

  public QueryIterRankedGroup(
      RankedTable table, Explaining why, QueryIterator input, ExecutionContext execution) {
    super(
        input,
        table.ordered() ? Long.MAX_VALUE : BATCH,
        table.group().scope().budget().part(),
        execution);
    this.table = table;
    this.why = why;
    for (Node column : table.columns()) {
      if (column instanceof Var variable) {
        variables.add(variable);
      }
    }
    if (table.graph() instanceof Var variable) {
      variables.add(variable);
    }
  }

  @Override
  protected List<Var> variables() {
    return variables;
  }

  @Override
  protected QueryIterator run(List<Binding> given) {
    Map<Integer, Set<Node>> allowed = new HashMap<>(table.allowed());
    // A limit only holds if the join with the input keeps every answer.
    boolean keepsAll = given.size() == 1 && Set.copyOf(variables).size() == variables.size();
    for (int column = 0; column < table.columns().size(); column++) {
      Set<Node> values = valuesOf(table.columns().get(column), given);
      if (values != null && column < table.group().variables().size()) {
        allowed.merge(column, values, SetUtils::intersection);
      } else if (values != null) {
        keepsAll = false;
      }
    }
    // A decimal does not tell which of its ids the data has, so the join has to pick it out.
    if (allowed.values().removeIf(values -> values.stream().anyMatch(StoredForms::isDecimal))) {
      keepsAll = false;
    }
    Request request = new Request(table, why, allowed, keepsAll ? table.limit() : Limit.NONE);
    ExecutionContext execution = getExecContext();
    GraphStores graphs = table.group().scope().graphs();
    Node graph = table.graph();
    if (!(graph instanceof Var variable)) {
      Store store = graph == null ? graphs.active(execution.getActiveGraph()) : graphs.named(graph);
      return QueryIterRanked.over(store, request, BindingFactory.empty(), execution);
    }
    List<QueryIterRanked> perGraph = new ArrayList<>();
    for (Node name : graphs.names(valuesOf(variable, given))) {
      Binding base = BindingFactory.binding(variable, name);
      perGraph.add(own(QueryIterRanked.over(graphs.named(name), request, base, execution)));
    }
    if (table.scoreColumn() instanceof Var score) {
      return new QueryIterMergeByScore(perGraph, score, budget.part(), execution);
    }
    QueryIterConcat tied = new QueryIterConcat(execution);
    perGraph.forEach(tied::add);
    return tied;
  }

  /** What one run of the group is asked for, in each of its graphs. */
  record Request(RankedTable table, Explaining why, Map<Integer, Set<Node>> allowed, Limit limit) {}

  /** Gives the value of {@code sq:why()}. */
  @FunctionalInterface
  public interface Explaining {
    Node of(GroupRun run, Answer answer);
  }
}
