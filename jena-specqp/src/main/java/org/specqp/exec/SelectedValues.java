package org.specqp.exec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.impl.GraphBase;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.iterator.QueryIterRoot;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.SelectedList;
import org.specqp.store.Terms;

/** Runs a selector for the values of its variable, but gives up once it has cost too much. */
record SelectedValues(Selector.Rows selector, Terms terms, ExecutionContext execution)
    implements SelectedList.Source {
  @Override
  public long @Nullable [] attempt(long quota) {
    MeteredGraph graph = new MeteredGraph(execution.getActiveGraph(), quota);
    ExecutionContext context =
        selector.metered() ? ExecutionContext.copyChangeActiveGraph(execution, graph) : execution;
    List<Node> values = new ArrayList<>();
    Set<QueryIterator> before = Collections.newSetFromMap(new IdentityHashMap<>());
    context.listOpenIterators().forEachRemaining(before::add);
    try {
      QueryIterator rows =
          QC.execute(selector.plan().apply(quota), QueryIterRoot.create(context), context);
      while (rows.hasNext()) {
        Node value = rows.next().get(selector.variable());
        // A literal may be matched by its value, or stored under another id than it is read back
        // with.
        if (value == null || value.isLiteral() || values.size() + 1 >= quota) {
          return null;
        }
        values.add(value);
      }
    } catch (QuotaSpent spent) {
      return null;
    } finally {
      Iter.toList(context.listOpenIterators()).stream()
          .filter(open -> !before.contains(open))
          .forEach(QueryIterator::close);
    }
    return values.stream().mapToLong(terms::id).toArray();
  }

  /** A cancellation, since a FILTER would swallow anything else. */
  private static final class QuotaSpent extends QueryCancelledException {
    private static final long serialVersionUID = 1L;

    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }

  private static final class MeteredGraph extends GraphBase {
    private final Graph graph;
    private long left;

    MeteredGraph(Graph graph, long quota) {
      this.graph = graph;
      this.left = quota;
    }

    @Override
    protected ExtendedIterator<Triple> graphBaseFind(Triple pattern) {
      return graph.find(spend(pattern)).mapWith(this::spend);
    }

    private Triple spend(Triple triple) {
      if (--left < 0) {
        throw new QuotaSpent();
      }
      return triple;
    }
  }
}
