package org.specqp.query.exec;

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
import org.jspecify.annotations.Nullable;
import org.specqp.jena.StoredForms;
import org.specqp.rank.join.Answer;
import org.specqp.rank.plan.Limit;

/**
 * Joins a ranked group with its input. The values in a batch of input rows restrict one run of the
 * group, and its answers are joined back to the rows, so they come best first and keep their
 * scores.
 */
public final class QueryIterRankedGroup extends QueryIterComputed {
  /** Where the order does not matter, this many input rows are held at a time. */
  private static final long BATCH = 10_000;

  private final RankedTable table;
  private final Explaining why;
  private final QueryIterator input;
  private @Nullable RowTable rows;
  private @Nullable QueryIterator answers;
  private Iterator<Binding> joined = Collections.emptyIterator();

  /** Gives the value of {@code sq:why()}. */
  @FunctionalInterface
  public interface Explaining {
    Node of(GroupRun run, Answer answer);
  }

  public QueryIterRankedGroup(
      RankedTable table, Explaining why, QueryIterator input, ExecutionContext execution) {
    super(table.group().scope().budget().part(), execution);
    this.table = table;
    this.why = why;
    this.input = own(input);
    table.notes().forEach(remark -> table.group().note(() -> remark));
  }

  @Override
  protected @Nullable Binding computeNext() {
    while (!joined.hasNext()) {
      if (rows != null && answers != null && answers.hasNext()) {
        joined = rows.join(answers.next());
      } else if (input.hasNext()) {
        if (answers != null) {
          disown(answers);
        }
        budget.close();
        rows =
            new RowTable(
                input,
                table.demand().order() == Demand.Order.BEST_FIRST ? Long.MAX_VALUE : BATCH,
                budget);
        answers = own(run(table.with(demand(rows.rows())), rows.rows()));
      } else {
        return null;
      }
    }
    return joined.next();
  }

  private Demand demand(List<Binding> given) {
    Demand demand = table.demand();
    Map<Var, Set<Node>> allowed = new HashMap<>(demand.allowed());
    List<Var> own = table.group().variables();
    // A limit only holds if the join with the input keeps every answer.
    boolean keepsAll =
        given.size() == 1
            && !given.get(0).contains(table.score())
            && (table.why() == null || !given.get(0).contains(table.why()))
            && own.stream().noneMatch(variable -> variable.equals(table.graph()));
    for (Var variable : own) {
      Set<Node> values = RowTable.valuesOf(given, variable);
      if (values != null) {
        allowed.merge(variable, values, SetUtils::intersection);
      }
    }
    // A decimal does not tell which of its ids the data has, so the join has to pick it out.
    keepsAll &=
        !allowed.values().removeIf(values -> values.stream().anyMatch(StoredForms::isDecimal));
    Demand restricted = demand.allowing(allowed);
    return keepsAll ? restricted : restricted.limitedTo(Limit.NONE);
  }

  private QueryIterator run(RankedTable asked, List<Binding> given) {
    ExecutionContext execution = getExecContext();
    GraphStores graphs = table.group().scope().graphs();
    Node graph = table.graph();
    if (graph == null) {
      return new QueryIterRanked(
          graphs.active(execution.getActiveGraph()), asked, why, null, execution);
    }
    List<QueryIterRanked> perGraph = new ArrayList<>();
    for (Node name :
        graphs.names(
            graph, graph instanceof Var variable ? RowTable.valuesOf(given, variable) : null)) {
      perGraph.add(
          new QueryIterRanked(
              graphs.named(name), asked, why, graph.isVariable() ? name : null, execution));
    }
    return perGraph.size() == 1
        ? perGraph.get(0)
        : new QueryIterMergeByScore(perGraph, table.score(), budget.part(), execution);
  }
}
