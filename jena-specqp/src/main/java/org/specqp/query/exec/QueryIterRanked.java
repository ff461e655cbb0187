package org.specqp.query.exec;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.QueryIterRankedGroup.Explaining;
import org.specqp.rank.join.Answer;
import org.specqp.store.Store;

/** One run of a ranked group in one graph. Only the terms that the query asks for are made. */
final class QueryIterRanked extends QueryIterComputed {
  private static final int MOST_NUMBERS = 4096;

  private final Store store;
  private final RankedTable table;
  private final Explaining why;
  private final @Nullable Node graphName;
  private @Nullable RunColumns columns;

  /** The graph's name is given if the table has a variable for it. */
  QueryIterRanked(
      Store store,
      RankedTable table,
      Explaining why,
      @Nullable Node graphName,
      ExecutionContext execution) {
    super(table.group().scope().budget().part(), execution);
    this.store = store;
    this.table = table;
    this.why = why;
    this.graphName = graphName;
  }

  @Override
  protected @Nullable Binding computeNext() {
    if (columns == null) {
      columns =
          new RunColumns(table.group().start(store, table.demand(), budget, getExecContext()));
    }
    for (Answer answer = columns.run.next(); answer != null; answer = columns.run.next()) {
      table.group().scope().meter().spend(1);
      AnswerRow row = new AnswerRow(columns, answer.binding(), answer, 0);
      if (graphName == null || graphName.equals(row.get((Var) table.graph()))) {
        return row;
      }
    }
    return null;
  }

  private final class RunColumns implements AnswerRow.Columns {
    final GroupRun run;

    /** The graph's variable may be one of the group's own. */
    private final List<Var> variables = table.columns().stream().distinct().toList();

    /** Few different numbers are usual. */
    private final Map<Long, Double> numbers = new HashMap<>(0);

    RunColumns(GroupRun run) {
      this.run = run;
    }

    @Override
    public double number(int column, AnswerRow row) {
      if (column >= row.ids().length) {
        return column == row.ids().length ? row.answer().score() : Double.NaN;
      }
      if (numbers.size() > MOST_NUMBERS) {
        numbers.clear();
      }
      return numbers.computeIfAbsent(
          row.ids()[column],
          id -> {
            NodeValue value = NodeValue.makeNode(store.terms().node(id));
            return value.isNumber() ? value.getDouble() : Double.NaN;
          });
    }

    @Override
    public List<Var> variables() {
      return variables;
    }

    @Override
    public Node term(int column, AnswerRow row) {
      if (column < row.ids().length) {
        return store.terms().node(row.ids()[column]);
      }
      Var variable = variables.get(column);
      if (variable.equals(table.score())) {
        return AnswerRow.score(row.answer().score());
      }
      return variable.equals(table.why())
          ? why.of(run, row.answer())
          : Objects.requireNonNull(graphName);
    }
  }
}
