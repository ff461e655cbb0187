package org.specqp.query.algebra;

import java.util.function.Function;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIterRepeatApply;
import org.apache.jena.sparql.engine.iterator.QueryIterRoot;
import org.apache.jena.sparql.engine.main.QC;

/**
 * An operator that runs anew for each input row, and gives that row to all of its parts. So the
 * outer row of an EXISTS or a LATERAL reaches every part of it, and nothing is substituted.
 */
abstract class OpPerRow extends OpWrapper {
  OpPerRow(String name, Op inner) {
    super(name, inner);
  }

  /** Returns the rows for one input row, each of which includes it. */
  abstract QueryIterator run(Binding row, ExecutionContext execution);

  @Override
  public final QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return eachRow(input, row -> run(row, execution), execution);
  }

  static QueryIterator eachRow(
      QueryIterator rows, Function<Binding, QueryIterator> stage, ExecutionContext execution) {
    return new QueryIterRepeatApply(rows, execution) {
      @Override
      protected QueryIterator nextStage(Binding row) {
        return stage.apply(row);
      }
    };
  }

  static QueryIterator execute(Op op, Binding row, ExecutionContext execution) {
    return QC.execute(op, QueryIterRoot.create(row, execution), execution);
  }
}
