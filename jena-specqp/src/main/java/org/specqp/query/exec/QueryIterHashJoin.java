package org.specqp.query.exec;

import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.binding.BindingProject;
import org.jspecify.annotations.Nullable;
import org.specqp.util.Budget;

/** Holds one side of a join, and combines each row of the other with it, in that one's order. */
public final class QueryIterHashJoin extends QueryIterComputed {
  private final QueryIterator streamed;
  private final List<Var> keys;
  private final Function<Binding, QueryIterator> held;
  private final Combination combination;
  private final Map<List<Node>, RowTable> tables = new HashMap<>(2);
  private Iterator<Binding> joined = Collections.emptyIterator();

  /** Gives the rows that one streamed row leads to. */
  @FunctionalInterface
  public interface Combination {
    Iterator<Binding> of(Binding row, RowTable table);
  }

  /**
   * @param keys the held side runs once for each of their values in the streamed rows; with none,
   *     just once
   * @param held takes a row of those values
   */
  public QueryIterHashJoin(
      QueryIterator streamed,
      List<Var> keys,
      Function<Binding, QueryIterator> held,
      Combination combination,
      Budget budget,
      ExecutionContext execution) {
    super(budget, execution);
    this.streamed = own(streamed);
    this.keys = keys;
    this.held = held;
    this.combination = combination;
  }

  @Override
  protected @Nullable Binding computeNext() {
    if (keys.isEmpty() && tables.isEmpty()) {
      RowTable table = tableFor(BindingFactory.empty());
      // With nothing held, every row fares alike.
      if (table.rows().isEmpty() && !combination.of(BindingFactory.empty(), table).hasNext()) {
        return null;
      }
    }
    while (!joined.hasNext()) {
      if (!streamed.hasNext()) {
        return null;
      }
      Binding row = streamed.next();
      joined = combination.of(row, tableFor(row));
    }
    return joined.next();
  }

  private RowTable tableFor(Binding row) {
    return tables.computeIfAbsent(
        RowTable.values(row, keys),
        values -> {
          Binding key = new BindingProject(keys, row);
          budget.charge(keys.isEmpty() ? 0 : 2 * bytes(key));
          QueryIterator rows = own(held.apply(key));
          // Without a streamed row, the held side need not be read.
          RowTable table =
              new RowTable(
                  rows,
                  keys.isEmpty() && !(rows.hasNext() && streamed.hasNext()) ? 0 : Long.MAX_VALUE,
                  budget);
          disown(rows);
          return table;
        });
  }
}
