package org.specqp.query.exec;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIter;
import org.jspecify.annotations.Nullable;
import org.specqp.util.Budget;

/**
 * An iterator that works out one row at a time. When it ends, fails or is closed, it closes the
 * iterators that it reads and gives back its memory.
 */
public abstract class QueryIterComputed extends QueryIter {
  protected final Budget budget;
  private final List<QueryIterator> sources = new ArrayList<>(2);
  private @Nullable Binding next;

  protected QueryIterComputed(Budget budget, ExecutionContext execution) {
    super(execution);
    this.budget = budget;
  }

  /** Returns the next row, or null at the end. */
  protected abstract @Nullable Binding computeNext();

  protected final <T extends QueryIterator> T own(T source) {
    sources.add(source);
    return source;
  }

  /** Closes an iterator now, rather than with this one. */
  final void disown(QueryIterator source) {
    sources.remove(source);
    source.close();
  }

  /** Returns the next row without taking it; there must be one. */
  final Binding peek() {
    return Objects.requireNonNull(next);
  }

  @Override
  protected final boolean hasNextBinding() {
    try {
      next = next == null ? computeNext() : next;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    return next != null;
  }

  @Override
  protected final Binding moveToNextBinding() {
    Binding row = peek();
    next = null;
    return row;
  }

  @Override
  protected final void closeIterator() {
    sources.forEach(QueryIterator::close);
    budget.close();
  }

  /** Jena has set the execution's cancel signal by now, which every iterator and budget watches. */
  @Override
  protected final void requestCancel() {}

  /** Estimates the heap that a row takes while it is held. */
  public static long bytes(Binding row) {
    long bytes = 96;
    for (Iterator<Var> variables = row.vars(); variables.hasNext(); ) {
      bytes += bytes(row.get(variables.next()));
    }
    return bytes;
  }

  /** A literal may have been made for its row alone, as sq:why()'s long ones are. */
  public static long bytes(Node value) {
    return value.isLiteral() ? 96 + value.getLiteralLexicalForm().length() : 64;
  }
}
