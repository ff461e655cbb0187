package org.specqp.arq;

import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpExt;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.NodeIsomorphismMap;
import org.jspecify.annotations.Nullable;

/**
 * The input of a sort that Jena does in memory. Its rows are charged to the query, since relaxation
 * can make far more of them than the query's author expects.
 */
final class OpHeld extends OpExt {
  private final Op rows;
  private final QueryScope scope;

  OpHeld(Op rows, QueryScope scope) {
    super("held");
    this.rows = rows;
    this.scope = scope;
  }

  @Override
  public Op effectiveOp() {
    return rows;
  }

  @Override
  public Op apply(Transform transform) {
    return new OpHeld(Transformer.transform(transform, rows), scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    QueryIterator source = QC.execute(rows, input, execution);
    boolean spills = execution.getContext().getLong(ARQ.spillToDiskThreshold, -1) >= 0;
    return spills ? source : new Charged(source, execution);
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
    return other instanceof OpHeld held && rows.equalTo(held.rows, labels);
  }

  private final class Charged extends QueryIterComputed {
    private final QueryIterator source;

    Charged(QueryIterator source, ExecutionContext execution) {
      super(scope.budget().part(), execution);
      this.source = own(source);
    }

    @Override
    @Nullable Binding computeNext() {
      if (!source.hasNext()) {
        return null;
      }
      Binding row = source.next();
      budget.charge(bytes(row));
      return row;
    }
  }
}
