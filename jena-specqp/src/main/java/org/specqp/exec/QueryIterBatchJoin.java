package org.specqp.exec;

import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Budget;

/**
 * Holds a batch of input rows, runs an operator once for them all, and joins its rows back to them
 * in the order in which they come.
 */
public abstract class QueryIterBatchJoin extends QueryIterComputed {
  /** Where the order does not matter, this many input rows are held at a time. */
  public static final long BATCH = 10_000;

  private final QueryIterator input;
  private final long batch;
  private @Nullable RowTable rows;
  private @Nullable QueryIterator answers;
  private Iterator<Binding> joined = Collections.emptyIterator();

  public QueryIterBatchJoin(
      QueryIterator input, long batch, Budget budget, ExecutionContext execution) {
    super(budget, execution);
    this.input = own(input);
    this.batch = batch;
  }

  /** Returns the variables that the operator may bind. */
  protected abstract Collection<Var> variables();

  /** Runs the operator, which may leave out what none of these rows can join. */
  protected abstract QueryIterator run(List<Binding> given);

  @Override
  protected final @Nullable Binding computeNext() {
    while (!joined.hasNext()) {
      if (rows != null && answers != null && answers.hasNext()) {
        joined = rows.join(answers.next());
      } else if (input.hasNext()) {
        if (answers != null) {
          disown(answers);
        }
        budget.close();
        rows = new RowTable(input, batch, variables(), budget);
        answers = own(run(rows.rows()));
      } else {
        return null;
      }
    }
    return joined.next();
  }

  /** Returns the values that a variable or a constant has in the rows, or null if it is free. */
  protected static @Nullable Set<Node> valuesOf(Node column, List<Binding> given) {
    return column instanceof Var variable ? RowTable.valuesOf(given, variable) : Set.of(column);
  }
}
