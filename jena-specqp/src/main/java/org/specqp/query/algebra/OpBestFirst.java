package org.specqp.query.algebra;

import java.util.List;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.main.QC;
import org.specqp.query.exec.QueryIterSorted;
import org.specqp.query.exec.QueryScope;

/** What is left of ORDER BY and LIMIT when the rows already come in the order of its first key. */
public final class OpBestFirst extends OpWrapper {
  private final boolean byScoreItself;
  private final long limit;
  private final QueryScope scope;

  /** Unless the first key is the score itself, rows of different scores may tie in it. */
  public OpBestFirst(OpOrder order, boolean byScoreItself, long limit, QueryScope scope) {
    super("best-first", order);
    this.byScoreItself = byScoreItself;
    this.limit = limit;
    this.scope = scope;
  }

  public Op rows() {
    return ((OpOrder) inner).getSubOp();
  }

  public List<SortCondition> keys() {
    return ((OpOrder) inner).getConditions();
  }

  public boolean isByScoreItself() {
    return byScoreItself;
  }

  public OpBestFirst over(Op newRows, long atMost) {
    return new OpBestFirst(
        new OpOrder(newRows, keys()), byScoreItself, Math.min(limit, atMost), scope);
  }

  @Override
  Op around(Op other) {
    return new OpBestFirst((OpOrder) other, byScoreItself, limit, scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    QueryIterator rows = QC.execute(rows(), input, execution);
    return keys().size() == 1
        ? rows
        : QueryIterSorted.ties(rows, keys(), limit, scope.budget().part(), execution);
  }
}
