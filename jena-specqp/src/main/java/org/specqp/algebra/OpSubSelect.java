package org.specqp.algebra;

import java.util.Set;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.iterator.QueryIterProcessBinding;
import org.jspecify.annotations.Nullable;

/** A sub-select, which sees only the selected variables of an input row. */
public final class OpSubSelect extends OpPerRow {
  private final Set<Var> columns;

  /** Takes a projection, or a DISTINCT or REDUCED of one. */
  public OpSubSelect(Op select) {
    super("sub-select", select);
    this.columns = Variables.possible(select);
  }

  @Override
  Op around(Op other) {
    return new OpSubSelect(other);
  }

  @Override
  QueryIterator run(Binding row, ExecutionContext execution) {
    if (row.isEmpty()) {
      return execute(inner, row, execution);
    }
    BindingBuilder seen = Binding.builder();
    columns.stream().filter(row::contains).forEach(column -> seen.add(column, row.get(column)));
    return new QueryIterProcessBinding(execute(inner, seen.build(), execution), execution) {
      /** An aggregate may give a variable another value than the input row has. */
      @Override
      public @Nullable Binding accept(Binding selected) {
        return Algebra.merge(row, selected);
      }
    };
  }
}
