package org.specqp.query.exec;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.engine.iterator.QueryIteratorWrapper;
import org.apache.jena.sparql.engine.main.QC;
import org.jspecify.annotations.Nullable;
import org.specqp.LimitExceededException;
import org.specqp.jena.FailureInFilter;
import org.specqp.util.Budget;

/**
 * Joins rows with a plain part of a query in the cheaper of two ways: it feeds each row to the
 * part, or runs the part once and holds its rows in a table.
 *
 * <p>It starts by feeding, and counts the triples that this reads to no avail. They pay for {@link
 * Attempts} to run the part whole.
 */
public final class FeedOrHold {
  /** Less waste than this is not worth an attempt. */
  private static final long FIRST_ATTEMPT = 1024;

  /**
   * A row that comes out is worth a few look-ups. More would put off holding; less, waste attempts.
   */
  private static final long WORTH_OF_ROW = 4 * ReadMeter.LOOK_UP;

  /** A table that is only a shortcut leaves the rest of maxMemory to what the query needs. */
  private static final long SHARE_OF_MEMORY = 8;

  private static final long BYTES_PER_COLUMN = 128;

  private final Op part;
  private final Set<Var> variables;
  private final List<Triple> starts;
  private final Predicate<Set<Var>> joinsAlike;
  private final Map<Set<Var>, Boolean> checked = new HashMap<>(0);
  private final QueryScope scope;
  private final ReadMeter meter;
  private final Budget memory;

  private @Nullable Graph graph;
  private @Nullable RowTable table;

  /**
   * During a call for the next row, it lacks the meter's reading, which is added when that ends.
   */
  private long wasted;

  private long wastedBeforeRow;
  private long wastedBeforeOutput;
  private Attempts attempts = new Attempts(Long.MAX_VALUE, () -> 0);

  /**
   * @param variables all that the part mentions
   * @param starts patterns of which it reads at least one when it is run whole, if that is known
   * @param joinsAlike tells whether both ways give the same for a row that binds some of them
   */
  public FeedOrHold(
      Op part,
      Set<Var> variables,
      List<Triple> starts,
      Predicate<Set<Var>> joinsAlike,
      QueryScope scope) {
    this.part = part;
    this.variables = variables;
    this.starts = starts;
    this.joinsAlike = joinsAlike;
    this.scope = scope;
    this.meter = scope.meter();
    this.memory = scope.budget().part();
  }

  /** What it has learnt and holds serves later calls too, while the active graph stays the same. */
  public QueryIterator join(QueryIterator input, ExecutionContext execution) {
    Graph active = execution.getActiveGraph();
    return counting(
        1,
        new QueryIterRuns<Optional<RowTable>>(
            counting(-1, input),
            row -> tableFor(row, active, execution),
            (held, rows) ->
                held.isEmpty()
                    ? QC.execute(part, rows, execution)
                    : QueryIterPlainWrapper.create(Iter.flatMap(rows, held.get()::join), execution),
            scope.budget().part(),
            execution));
  }

  private Optional<RowTable> tableFor(Binding row, Graph active, ExecutionContext execution) {
    if (active != graph) {
      graph = active;
      table = null;
      memory.close();
      wasted = -meter.spent();
      wastedBeforeRow = 0;
      wastedBeforeOutput = 0;
      attempts = new Attempts(FIRST_ATTEMPT, () -> scope.graphs().fewestMatches(starts, active));
    }
    long waste = wasted + meter.spent();
    long ofLastRow = Math.max(0, waste - wastedBeforeRow);
    wastedBeforeRow = waste;
    // Feeding this row would likely cost as much as the last.
    long quota = table == null ? attempts.quotaAfter(waste + ofLastRow) : 0;
    if ((table == null && quota == 0) || !mayHold(row)) {
      return Optional.empty();
    }
    table = table == null ? hold(quota, execution) : table;
    return Optional.ofNullable(table);
  }

  private boolean mayHold(Binding row) {
    Set<Var> bound = new HashSet<>();
    for (Var variable : variables) {
      Node value = row.get(variable);
      if (value != null) {
        if (!scope.graphs().matchesOnlyItself(value)) {
          return false;
        }
        bound.add(variable);
      }
    }
    return !row.isEmpty() && checked.computeIfAbsent(bound, joinsAlike::test);
  }

  private @Nullable RowTable hold(long quota, ExecutionContext execution) {
    RowTable held = null;
    try {
      held = meter.attempt(part, quota, execution, this::tableOf);
    } catch (LimitExceededException | FailureInFilter tooLarge) {
      attempts.giveUp();
    }
    if (held == null) {
      memory.close();
    }
    return held;
  }

  private @Nullable RowTable tableOf(QueryIterator rows) {

    long room = memory.limit() / SHARE_OF_MEMORY / (BYTES_PER_COLUMN * (variables.size() + 2));
    RowTable held = new RowTable(meter.charging(1, rows), room, memory);
    if (rows.hasNext()) {
      attempts.giveUp();
      return null;
    }
    return held;
  }

  /**
   * Adds to the waste what is read during each call, or takes it off for the input's calls, which
   * happen during the output's.
   */
  private QueryIterator counting(int sign, QueryIterator rows) {
    return new QueryIteratorWrapper(rows) {
      @Override
      protected boolean hasNextBinding() {
        wasted -= sign * meter.spent();
        try {
          return super.hasNextBinding();
        } finally {
          wasted += sign * meter.spent();
        }
      }

      @Override
      protected Binding moveToNextBinding() {
        if (sign > 0) {
          long useful = Math.min(WORTH_OF_ROW, wasted - wastedBeforeOutput);
          meter.wasUseful(useful);
          wasted -= useful;
          wastedBeforeOutput = wasted;
        }
        return super.moveToNextBinding();
      }
    };
  }
}
