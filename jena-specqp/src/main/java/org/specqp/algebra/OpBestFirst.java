package org.specqp.algebra;

import java.util.List;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpExt;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.NodeIsomorphismMap;
import org.specqp.exec.QueryIterBestFirst;
import org.specqp.exec.QueryScope;

/** What is left of ORDER BY and LIMIT when the rows already come in the order of its first key. */
public final class OpBestFirst extends OpExt {
  private final Op rows;
  private final List<SortCondition> keys;
  private final long limit;
  private final QueryScope scope;

  public OpBestFirst(Op rows, List<SortCondition> keys, long limit, QueryScope scope) {
    super("best-first");
    this.rows = rows;
    this.keys = keys;
    this.limit = limit;
    this.scope = scope;
  }

  public Op rows() {
    return rows;
  }

  public boolean breaksTies() {
    return keys.size() > 1;
  }

  public OpBestFirst over(Op newRows, long atMost) {
    return new OpBestFirst(newRows, keys, Math.min(limit, atMost), scope);
  }

  @Override
  public Op effectiveOp() {
    return new OpOrder(rows, keys);
  }

  @Override
  public Op apply(Transform transform) {
    return over(Transformer.transform(transform, rows), limit);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new QueryIterBestFirst(
        QC.execute(rows, input, execution), keys, limit, scope.budget().part(), execution);
  }

  @Override
  public void outputArgs(IndentedWriter out, SerializationContext context) {
    rows.output(out, context);
  }

  @Override
  public int hashCode() {
    return rows.hashCode();
  }

  @Override
  public boolean equalTo(Op other, NodeIsomorphismMap labels) {
    return other instanceof OpBestFirst sorted
        && limit == sorted.limit
        && effectiveOp().equalTo(sorted.effectiveOp(), labels);
  }
}
