package org.specqp.exec;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.apache.jena.graph.Node;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingComparator;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Budget;

/** Passes on rows that come by falling score, up to a limit, sorting ties by any further keys. */
public final class QueryIterBestFirst extends QueryIterComputed {
  private final QueryIterator rows;
  private final Var score;
  private final @Nullable Comparator<Binding> tieOrder;
  private final Deque<Binding> sorted = new ArrayDeque<>();
  private @Nullable Binding ahead;
  private long remaining;

  public QueryIterBestFirst(
      QueryIterator rows,
      List<SortCondition> keys,
      long limit,
      Budget budget,
      ExecutionContext execution) {
    super(budget, execution);
    this.rows = own(rows);
    this.score = keys.get(0).getExpression().asVar();
    this.tieOrder =
        keys.size() == 1 ? null : new BindingComparator(keys.subList(1, keys.size()), execution);
    this.remaining = limit;
  }

  @Override
  protected @Nullable Binding computeNext() {
    if (remaining == 0) {
      return null;
    }
    if (tieOrder != null && sorted.isEmpty()) {
      sortNextTies(tieOrder);
    }
    remaining--;
    return tieOrder == null ? read() : sorted.poll();
  }

  private @Nullable Binding read() {
    return rows.hasNext() ? rows.next() : null;
  }

  private void sortNextTies(Comparator<Binding> order) {
    budget.close();
    Binding row = ahead != null ? ahead : read();
    Node tie = row == null ? null : row.get(score);
    PriorityQueue<Binding> worstFirst = new PriorityQueue<>(order.reversed());
    for (; row != null && Objects.equals(tie, row.get(score)); row = read()) {
      budget.charge(bytes(row));
      worstFirst.add(row);
      if (worstFirst.size() > remaining) {
        budget.release(bytes(worstFirst.remove()));
      }
    }
    ahead = row;
    while (!worstFirst.isEmpty()) {
      budget.tick();
      sorted.addFirst(worstFirst.remove());
    }
  }
}
