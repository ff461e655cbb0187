package org.specqp.query.algebra;

import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.specqp.query.exec.QueryIterHashJoin;
import org.specqp.query.exec.QueryScope;

/** VALUES, joined with its input in that one's order. */
public final class OpValues extends OpWrapper {
  private final QueryScope scope;

  public OpValues(OpTable table, QueryScope scope) {
    super("values", table);
    this.scope = scope;
  }

  @Override
  Op around(Op other) {
    return this;
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    if (input.isJoinIdentity()) {
      input.close();
      return rows(execution);
    }
    return new QueryIterHashJoin(
        input,
        List.of(),
        key -> rows(execution),
        (row, table) -> table.join(row),
        scope.budget().part(),
        execution);
  }

  private QueryIterator rows(ExecutionContext execution) {
    return scope
        .meter()
        .charging(1, QueryIterPlainWrapper.create(((OpTable) inner).getTable().rows(), execution));
  }
}
