package org.specqp.query.exec;

import java.util.function.Supplier;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.FailureInFilter;

/**
 * A query's rows as its caller gets them: with all their terms, so that they outlive the
 * transaction.
 */
public final class QueryIterResults extends QueryIterComputed {
  private final QueryIterator rows;

  public QueryIterResults(
      Supplier<QueryIterator> start, QueryScope scope, ExecutionContext execution) {
    super(scope.budget().part(), execution);
    try {
      this.rows = own(start.get());
    } catch (FailureInFilter e) {
      throw e.failure();
    }
  }

  @Override
  protected @Nullable Binding computeNext() {
    try {
      return rows.hasNext() ? BindingFactory.copy(rows.next()) : null;
    } catch (FailureInFilter e) {
      throw e.failure();
    }
  }
}
