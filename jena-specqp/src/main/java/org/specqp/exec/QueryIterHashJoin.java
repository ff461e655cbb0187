package org.specqp.exec;

import java.util.Collections;
import java.util.Iterator;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Budget;

/** Holds one side of a join, and combines each row of the other with it, in that one's order. */
public final class QueryIterHashJoin extends QueryIterComputed {
  private final QueryIterator streamed;
  private final QueryIterator held;
  private final Combination combination;
  private @Nullable RowTable table;
  private Iterator<Binding> joined = Collections.emptyIterator();

  /** Gives the rows that one streamed row leads to. */
  @FunctionalInterface
  public interface Combination {
    Iterator<Binding> of(Binding row, RowTable table);
  }

  public QueryIterHashJoin(
      QueryIterator streamed,
      QueryIterator held,
      Combination combination,
      Budget budget,
      ExecutionContext execution) {
    super(budget, execution);
    this.streamed = own(streamed);
    this.held = own(held);
    this.combination = combination;
  }

  @Override
  protected @Nullable Binding computeNext() {
    if (table == null) {
      table = new RowTable(held, Long.MAX_VALUE, budget);
      // With nothing held, every row fares alike.
      if (table.rows().isEmpty() && !combination.of(BindingFactory.empty(), table).hasNext()) {
        return null;
      }
    }
    while (!joined.hasNext()) {
      if (!streamed.hasNext()) {
        return null;
      }
      joined = combination.of(streamed.next(), table);
    }
    return joined.next();
  }
}
