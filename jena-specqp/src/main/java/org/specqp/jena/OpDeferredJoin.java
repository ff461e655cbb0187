package org.specqp.jena;

import java.util.Objects;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIter1;
import org.apache.jena.sparql.engine.main.QC;
import org.jspecify.annotations.Nullable;

/**
 * Runs one of Jena's joins only when its first row is asked for.
 *
 * <p>Defect, in Jena 5.6.0: a hash join throws if it is closed unread, and a query that stops early
 * often leaves one so.
 */
public final class OpDeferredJoin extends OpWrapper {
  public OpDeferredJoin(Op join) {
    super("deferred", join);
  }

  @Override
  protected Op around(Op other) {
    return new OpDeferredJoin(other);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new Rows(input, execution);
  }

  private final class Rows extends QueryIter1 {
    private @Nullable QueryIterator joined;

    Rows(QueryIterator input, ExecutionContext execution) {
      super(input, execution);
    }

    @Override
    protected boolean hasNextBinding() {
      if (joined == null) {
        QueryIterator started = QC.execute(inner, getInput(), getExecContext());
        // Only a join that got as far as its first row may be closed.
        boolean any = started.hasNext();
        joined = started;
        return any;
      }
      return joined.hasNext();
    }

    @Override
    protected Binding moveToNextBinding() {
      return Objects.requireNonNull(joined).next();
    }

    @Override
    protected void closeSubIterator() {
      performClose(joined);
    }

    /** Jena has set the execution's cancel signal by now, which every iterator watches. */
    @Override
    protected void requestSubCancel() {}
  }
}
