package org.specqp.query.algebra;

import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.iterator.QueryIterNullIterator;
import org.apache.jena.sparql.engine.iterator.QueryIterProcessBinding;
import org.apache.jena.sparql.engine.iterator.QueryIterSingleton;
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
    Binding given = seen.build();
    QueryIterator rows = execute(inner, given, execution);
    if (inner instanceof OpFirstOfEach && given.size() == columns.size()) {
      // A DISTINCT has at most one row with these values.
      try {
        return Iter.anyMatch(rows, selected -> Algebra.compatible(given, selected))
            ? QueryIterSingleton.create(row, execution)
            : QueryIterNullIterator.create(execution);
      } finally {
        rows.close();
      }
    }
    return new QueryIterProcessBinding(rows, execution) {
      /** An aggregate may give a variable another value than the input row has. */
      @Override
      public @Nullable Binding accept(Binding selected) {
        return Algebra.merge(row, selected);
      }
    };
  }
}
