package org.specqp.jena;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpQuadPattern;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.main.OpExecutorFactory;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.graph.GraphWrapper;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.tdb2.solver.OpExecutorTDB2;
import org.apache.jena.tdb2.solver.QC2;
import org.apache.jena.tdb2.store.GraphTDB;
import org.apache.jena.tdb2.store.GraphViewSwitchable;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.sys.SystemTDB;
import org.apache.jena.util.iterator.ExtendedIterator;

/**
 * Guards against a defect of Jena 5.6.0 and 6.2.0: a pattern with a variable inside a triple term
 * is matched by scans that never look at the query's cancel signal, so a join of two such patterns
 * outlasts any timeout. This executor runs just those patterns on data that looks at the signal for
 * each triple.
 */
public final class TripleTermScans extends OpExecutorTDB2 {
  private TripleTermScans(ExecutionContext execution) {
    super(execution);
  }

  /** Takes the place of Jena's executors, but not of anybody else's. */
  public static void makeCancellable(Context context) {
    OpExecutorFactory present = QC.getFactory(context);
    if (present == null || present.equals(stdFactory) || present.equals(OpExecFactoryTDB)) {
      QC.setFactory(context, TripleTermScans::new);
    }
  }

  @Override
  protected QueryIterator exec(Op op, QueryIterator input) {
    AtomicBoolean signal = execCxt.getCancelSignal();
    if (signal == null || !scans(op)) {
      return super.exec(op, input);
    }
    Context context = execCxt.getContext().copy();
    Graph graph = execCxt.getActiveGraph();
    if (graph instanceof GraphTDB || graph instanceof GraphViewSwitchable) {
      Predicate<Tuple<NodeId>> visible = QC2.getFilter(context);
      Predicate<Tuple<NodeId>> watching =
          tuple -> goesOn(signal) && (visible == null || visible.test(tuple));
      context.set(SystemTDB.symTupleFilter, watching);
    } else {
      graph = new WatchedGraph(graph, signal);
    }
    return new OpExecutorTDB2(ExecutionContext.create(execCxt.getDataset(), graph, context))
        .executeOp(op, input);
  }

  /** TDB2 runs a filter and the pattern below it as one. */
  private static boolean scans(Op op) {
    Op below = op instanceof OpFilter filter ? filter.getSubOp() : op;
    BasicPattern pattern =
        below instanceof OpBGP triples
            ? triples.getPattern()
            : below instanceof OpQuadPattern quads ? quads.getBasicPattern() : null;
    if (pattern != null) {
      for (Triple triple : pattern) {
        if (isOpen(triple.getSubject()) || isOpen(triple.getObject())) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isOpen(Node term) {
    return term.isTripleTerm() && !term.isConcrete();
  }

  private static boolean goesOn(AtomicBoolean signal) {
    if (signal.get()) {
      throw new QueryCancelledException();
    }
    return true;
  }

  private static final class WatchedGraph extends GraphWrapper {
    private final AtomicBoolean signal;

    WatchedGraph(Graph graph, AtomicBoolean signal) {
      super(graph);
      this.signal = signal;
    }

    @Override
    public ExtendedIterator<Triple> find(Node subject, Node predicate, Node object) {
      return super.find(subject, predicate, object).filterKeep(triple -> goesOn(signal));
    }
  }
}
