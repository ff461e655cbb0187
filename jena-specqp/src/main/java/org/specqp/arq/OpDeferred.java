package org.specqp.arq;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.main.QC;
import org.jspecify.annotations.Nullable;

/**
 * Runs one of Jena's joins only when its first row is asked for. In Jena 5.6.0 a hash join throws
 * if it is closed unread, and a query that stops early often leaves one so.
 */
final class OpDeferred extends OpAround {
  private OpDeferred(Op join, QueryScope scope) {
    super("deferred", join, scope);
  }

  static Op aroundJoins(Op op, QueryScope scope) {
    Transform deferring =
        new TransformCopy() {
          @Override
          public Op transform(OpJoin join, Op left, Op right) {
            return new OpDeferred(join.copy(left, right), scope);
          }

          /** A table is joined with its input. */
          @Override
          public Op transform(OpTable table) {
            return table.isJoinIdentity() ? table : new OpDeferred(table, scope);
          }

          @Override
          public Op transform(OpLeftJoin join, Op left, Op right) {
            return new OpDeferred(join.copy(left, right), scope);
          }
        };
    return Transformer.transformSkipService(deferring, op);
  }

  @Override
  Op around(Op other) {
    return new OpDeferred(other, scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new Rows(input, execution);
  }

  private final class Rows extends QueryIterComputed {
    private final QueryIterator input;
    private @Nullable QueryIterator joined;

    Rows(QueryIterator input, ExecutionContext execution) {
      super(scope.budget().part(), execution);
      this.input = own(input);
    }

    @Override
    @Nullable Binding computeNext() {
      if (joined == null) {
        QueryIterator started = QC.execute(inner, input, getExecContext());
        // Only a join that got as far as its first row may be closed.
        boolean any = started.hasNext();
        joined = own(started);
        return any ? joined.next() : null;
      }
      return joined.hasNext() ? joined.next() : null;
    }
  }
}
