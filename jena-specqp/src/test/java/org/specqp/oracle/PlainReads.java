package org.specqp.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Predicate;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.impl.GraphBase;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpQuadPattern;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.solver.OpExecutorTDB2;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.sys.SystemTDB;
import org.apache.jena.util.iterator.ExtendedIterator;

/**
 * Runs a query on TDB2, and counts the triples that Jena reads for its patterns and paths. What a
 * ranked group reads from the index is not among them.
 */
public final class PlainReads {
  private final long most;
  private long triples;
  private List<String> lines = List.of();

  private PlainReads(long most) {
    this.most = most;
  }

  /** Stops the query once it has read more than so many. */
  public static PlainReads of(DatasetGraph dataset, String query, Context settings, long most) {
    PlainReads reads = new PlainReads(most);
    Context context = settings.copy();
    QC.setFactory(context, execution -> reads.new Counting(execution));
    try {
      reads.lines = Queries.lines(dataset, query, context);
    } catch (QueryCancelledException stopped) {
      assertThat(reads.triples).isGreaterThan(most);
    }
    return reads;
  }

  public long triples() {
    return triples;
  }

  public List<String> lines() {
    return lines;
  }

  private boolean count() {
    if (++triples > most) {
      throw new QueryCancelledException();
    }
    return true;
  }

  private final class Counting extends OpExecutorTDB2 {
    Counting(ExecutionContext execution) {
      super(execution);
    }

    /** A tuple filter on the whole query would turn the index off. */
    @Override
    protected QueryIterator exec(Op op, QueryIterator input) {
      Op rows = op instanceof OpFilter filter ? filter.getSubOp() : op;
      if (!(rows instanceof OpBGP || rows instanceof OpQuadPattern || op instanceof OpPath)) {
        return super.exec(op, input);
      }
      Predicate<Tuple<NodeId>> counter = tuple -> count();
      Context context = execCxt.getContext().copy().set(SystemTDB.symTupleFilter, counter);
      Graph active = execCxt.getActiveGraph();
      Graph graph =
          !(op instanceof OpPath)
              ? active
              : new GraphBase() {
                @Override
                protected ExtendedIterator<Triple> graphBaseFind(Triple pattern) {
                  return active.find(pattern).filterKeep(triple -> count());
                }
              };
      return new OpExecutorTDB2(ExecutionContext.create(execCxt.getDataset(), graph, context))
          .executeOp(op, input);
    }
  }
}
