package org.specqp.query.algebra;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpLabel;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.main.QC;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.QueryIterComputed;
import org.specqp.query.exec.QueryScope;

/** Rows that one of Jena's operators keeps in memory, and that are charged to the query. */
public final class OpChargeRows extends OpWrapper {
  private final QueryScope scope;

  public OpChargeRows(Op rows, QueryScope scope) {
    super("charged", OpLabel.create("held", rows));
    this.scope = scope;
  }

  @Override
  Op around(Op other) {
    return new OpChargeRows(((Op1) other).getSubOp(), scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new Charged(QC.execute(inner, input, execution), execution);
  }

  private final class Charged extends QueryIterComputed {
    private final QueryIterator source;

    Charged(QueryIterator source, ExecutionContext execution) {
      super(scope.budget().part(), execution);
      this.source = own(source);
    }

    @Override
    protected @Nullable Binding computeNext() {
      if (!source.hasNext()) {
        return null;
      }
      // A projected row is a view, which would keep the columns that it hides in memory too.
      Binding row = BindingFactory.copy(source.next());
      budget.charge(bytes(row));
      return row;
    }
  }
}
