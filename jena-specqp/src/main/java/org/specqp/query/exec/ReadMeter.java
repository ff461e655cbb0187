package org.specqp.query.exec;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.impl.GraphBase;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIterRoot;
import org.apache.jena.sparql.engine.iterator.QueryIteratorWrapper;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.jspecify.annotations.Nullable;

/**
 * Counts what the plain parts of one query read, in triples, so that two ways to the same rows can
 * race each other. It never counts time, so a query takes the same turns whenever it runs.
 */
public final class ReadMeter {
  /** Starting a search costs about as much as reading this many triples in a row. */
  public static final long LOOK_UP = 8;

  private final IdentityHashMap<Object, LongSupplier> accounts = new IdentityHashMap<>(2);
  private long spent;
  private long useful;
  private long limit = Long.MAX_VALUE;

  ReadMeter() {}

  long spent() {
    return spent;
  }

  void spend(long triples) {
    spent += triples;
    if (spent > limit) {
      throw new QuotaSpent();
    }
  }

  /** Notes that so many of the triples have led to a row. */
  void wasUseful(long triples) {
    useful += triples;
  }

  /** Returns what tells an owner how much has been spent in vain since it last asked. */
  LongSupplier account(Object owner) {
    return accounts.computeIfAbsent(
        owner,
        key -> {
          long[] seen = {spent - useful};
          return () -> {
            long more = Math.max(0, spent - useful - seen[0]);
            seen[0] = spent - useful;
            return more;
          };
        });
  }

  /** Returns the same rows, each of which costs so much. */
  public QueryIterator charging(long triples, QueryIterator rows) {
    return new QueryIteratorWrapper(rows) {
      @Override
      protected Binding moveToNextBinding() {
        spend(triples);
        return super.moveToNextBinding();
      }
    };
  }

  /** Returns an execution that pays for what it reads from the active graph. */
  public ExecutionContext watching(ExecutionContext execution) {
    Graph graph = execution.getActiveGraph();
    return ExecutionContext.copyChangeActiveGraph(
        execution,
        new GraphBase() {
          @Override
          protected ExtendedIterator<Triple> graphBaseFind(Triple pattern) {
            spend(LOOK_UP);
            return graph
                .find(pattern)
                .mapWith(
                    triple -> {
                      spend(1);
                      return triple;
                    });
          }
        });
  }

  /**
   * Runs a plan without input, and returns what a reader makes of its rows, or null once that has
   * cost more than a quota. An attempt is not counted afterwards, or it would pay for the next one.
   */
  <T> @Nullable T attempt(
      Op plan,
      long quota,
      ExecutionContext execution,
      Function<QueryIterator, @Nullable T> reader) {
    long spentBefore = spent;
    long usefulBefore = useful;
    long limitBefore = limit;
    Set<QueryIterator> open = Collections.newSetFromMap(new IdentityHashMap<>());
    execution.listOpenIterators().forEachRemaining(open::add);
    limit = Math.min(limit, spent + quota);
    try {
      return reader.apply(QC.execute(plan, QueryIterRoot.create(execution), execution));
    } catch (QueryCancelledException e) {
      // Jena 6 wraps what is thrown while it sets an iterator up.
      if (ExceptionUtils.indexOfType(e, QuotaSpent.class) < 0) {
        throw e;
      }
      return null;
    } finally {
      spent = spentBefore;
      useful = usefulBefore;
      limit = limitBefore;
      Iter.toList(execution.listOpenIterators()).stream()
          .filter(rows -> !open.contains(rows))
          .forEach(QueryIterator::close);
    }
  }

  /** A cancellation, since a FILTER would swallow anything else. */
  private static final class QuotaSpent extends QueryCancelledException {
    private static final long serialVersionUID = 1L;

    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }
}
