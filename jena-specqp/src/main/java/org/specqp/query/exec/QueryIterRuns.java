package org.specqp.query.exec;

import java.util.Iterator;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.jspecify.annotations.Nullable;
import org.specqp.util.Budget;

/**
 * Splits its input into runs of rows of one kind, and gives each run to the stage for that kind.
 */
public final class QueryIterRuns<K> extends QueryIterComputed {
  private final QueryIterator input;
  private final Function<Binding, K> kindOf;
  private final BiFunction<K, QueryIterator, QueryIterator> stage;
  private @Nullable Ahead<K> ahead;
  private @Nullable QueryIterator rows;

  private record Ahead<K>(Binding row, K kind) {}

  /** A stage must read its run to the end. */
  public QueryIterRuns(
      QueryIterator input,
      Function<Binding, K> kindOf,
      BiFunction<K, QueryIterator, QueryIterator> stage,
      Budget budget,
      ExecutionContext execution) {
    super(budget, execution);
    this.input = own(input);
    this.kindOf = kindOf;
    this.stage = stage;
  }

  @Override
  protected @Nullable Binding computeNext() {
    while (rows == null || !rows.hasNext()) {
      if (rows != null) {
        disown(rows);
      }
      Ahead<K> first = ahead();
      if (first == null) {
        return null;
      }
      rows = own(stage.apply(first.kind, QueryIterPlainWrapper.create(runOf(first.kind))));
    }
    return rows.next();
  }

  private @Nullable Ahead<K> ahead() {
    if (ahead == null && input.hasNext()) {
      Binding row = input.next();
      ahead = new Ahead<>(row, kindOf.apply(row));
    }
    return ahead;
  }

  private Iterator<Binding> runOf(K kind) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        Ahead<K> next = ahead();
        return next != null && next.kind.equals(kind);
      }

      @Override
      public Binding next() {
        Binding row = Objects.requireNonNull(ahead()).row;
        ahead = null;
        return row;
      }
    };
  }
}
