package org.specqp.cli;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryBuildException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.modify.UpdateEngine;
import org.apache.jena.sparql.modify.UpdateEngineFactory;
import org.apache.jena.sparql.modify.UpdateEngineMain;
import org.apache.jena.sparql.modify.UpdateEngineWorker;
import org.apache.jena.sparql.modify.request.UpdateLoad;
import org.apache.jena.sparql.modify.request.UpdateVisitor;
import org.apache.jena.sparql.util.Context;
import org.specqp.LimitExceededException;
import org.specqp.host.Deadline;

/**
 * Runs the updates of {@code specqp serve}: without LOAD, and with bounds on the time and the
 * memory that their WHERE clauses take while all other writers wait. The {@code arq:updateTimeout}
 * of Jena 5.6.0 leaves no time at all to a request's second WHERE.
 */
record ServerUpdates(long timeoutMillis, long heapBytes) implements UpdateEngineFactory {
  private static final long BYTES_PER_TERM = 100;

  ServerUpdates(long timeoutMillis) {
    this(timeoutMillis, Runtime.getRuntime().maxMemory());
  }

  @Override
  public boolean accept(DatasetGraph dataset, Context context) {
    return true;
  }

  @Override
  public UpdateEngine create(DatasetGraph dataset, Binding input, Context settings) {
    return new UpdateEngineMain(dataset, input, settings) {
      @Override
      protected UpdateVisitor prepareWorker() {
        return new Worker(dataset, input, context);
      }
    };
  }

  private final class Worker extends UpdateEngineWorker {
    private long usedMillis;

    Worker(DatasetGraph dataset, Binding input, Context context) {
      super(dataset, input, context);
    }

    @Override
    public void visit(UpdateLoad load) {
      throw new QueryBuildException(
          "This server does not LOAD files or URLs: send the data itself instead");
    }

    @Override
    protected Iterator<Binding> evalBindings(
        Query query, DatasetGraph dataset, Binding input, Context settings) {
      long start = System.nanoTime();
      long left = timeoutMillis == 0 ? 0 : Math.max(1, timeoutMillis - usedMillis);
      try (Deadline unused = new Deadline(settings, left)) {
        return collect(super.evalBindings(query, dataset, input, settings)).iterator();
      } finally {
        usedMillis += (System.nanoTime() - start) / 1_000_000;
      }
    }

    private List<Binding> collect(Iterator<Binding> matches) {
      List<Binding> rows = new ArrayList<>();
      long room = heapBytes / 2;
      try {
        while (matches.hasNext()) {
          Binding row = matches.next();
          room -= BYTES_PER_TERM * (row.size() + 1);
          if (room < 0) {
            throw new LimitExceededException(
                "The update's WHERE has more than %d matches, which would fill half the heap;"
                        .formatted(rows.size())
                    + " split it, or give Java more, as in JAVA_OPTS=-Xmx8g");
          }
          rows.add(row);
        }
        return rows;
      } finally {
        Iter.close(matches);
      }
    }
  }
}
