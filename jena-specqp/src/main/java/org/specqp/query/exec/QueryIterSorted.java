package org.specqp.query.exec;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingComparator;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprLib;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;
import org.specqp.util.Budget;

/** Sorts runs of rows as ORDER BY does, and holds only as many as the limit leaves room for. */
public final class QueryIterSorted extends QueryIterComputed {
  private final QueryIterator rows;

  /** A run is the rows with one value of this; without it, all are one run. */
  private final @Nullable Expr runKey;

  private final List<SortCondition> keys;
  private final @Nullable Set<Binding> held;
  private final Deque<Binding> sorted = new ArrayDeque<>();
  private @Nullable Binding ahead;
  private long remaining;

  /**
   * A row with the values of its keys, each worked out once, and only if a comparison gets that
   * far.
   */
  private final class Keyed implements Comparable<Keyed> {
    Binding row;
    private final @Nullable NodeValue[] values = new NodeValue[keys.size()];
    private int known;

    Keyed(Binding row) {
      this.row = row;
    }

    private @Nullable NodeValue value(int key) {
      if (key == known) {
        values[known++] = evaluate(keys.get(key).getExpression(), row);
      }
      return values[key];
    }

    @Override
    public int compareTo(Keyed other) {
      for (int key = 0; key < values.length; key++) {
        int order = BindingComparator.compareNodesRaw(value(key), other.value(key));
        if (order != 0) {
          return keys.get(key).getDirection() == Query.ORDER_DESCENDING ? -order : order;
        }
      }
      return BindingComparator.compareBindingsSyntactic(row, other.row);
    }
  }

  private QueryIterSorted(
      QueryIterator rows,
      @Nullable Expr runKey,
      List<SortCondition> keys,
      boolean distinct,
      Budget budget,
      ExecutionContext execution) {
    super(budget, execution);
    this.rows = own(rows);
    this.runKey = runKey;
    this.keys = keys;
    this.held = distinct ? new HashSet<>() : null;
  }

  /** Takes rows that are in the order of the first key, and sorts its ties by the others. */
  public static QueryIterator ties(
      QueryIterator rows,
      List<SortCondition> keys,
      long limit,
      Budget budget,
      ExecutionContext execution) {
    return new QueryIterSorted(
            rows,
            keys.get(0).getExpression(),
            keys.subList(1, keys.size()),
            false,
            budget,
            execution)
        .upTo(limit);
  }

  /** Takes rows in any order. With {@code distinct}, equal ones count once. */
  public static QueryIterator top(
      QueryIterator rows,
      List<SortCondition> keys,
      long limit,
      boolean distinct,
      Budget budget,
      ExecutionContext execution) {
    return new QueryIterSorted(rows, null, keys, distinct, budget, execution).upTo(limit);
  }

  private QueryIterator upTo(long limit) {
    remaining = limit;
    return this;
  }

  @Override
  protected @Nullable Binding computeNext() {
    if (remaining == 0) {
      return null;
    }
    if (sorted.isEmpty()) {
      sortNextRun();
    }
    remaining--;
    return sorted.poll();
  }

  private @Nullable Binding read() {
    return rows.hasNext() ? rows.next() : null;
  }

  private @Nullable NodeValue evaluate(Expr key, Binding row) {
    return ExprLib.evalOrNull(key, row, getExecContext());
  }

  private void sortNextRun() {
    budget.close();
    Binding row = ahead != null ? ahead : read();
    Binding first = row;
    PriorityQueue<Keyed> worstFirst = new PriorityQueue<>(Comparator.reverseOrder());
    for (; row != null && first != null && isInOneRun(first, row); row = read()) {
      if (worstFirst.size() >= remaining && isOutOfReach(row, worstFirst.element())) {
        continue;
      }
      Keyed next = new Keyed(row);
      if ((worstFirst.size() < remaining || next.compareTo(worstFirst.element()) < 0)
          && (held == null || held.add(row))) {
        next.row = BindingFactory.copy(row);
        budget.charge(2 * bytes(next.row));
        worstFirst.add(next);
      }
      if (worstFirst.size() > remaining) {
        forget(worstFirst.remove().row);
      }
    }
    ahead = row;
    while (!worstFirst.isEmpty()) {
      budget.tick();
      sorted.addFirst(worstFirst.remove().row);
    }
  }

  private boolean isOutOfReach(Binding row, Keyed worst) {
    NodeValue limit = worst.value(0);
    return row instanceof AnswerRow answer
        && limit != null
        && limit.isNumber()
        && RoughKey.comesAfter(answer, keys.get(0), limit.getDouble());
  }

  private void forget(Binding row) {
    budget.release(2 * bytes(row));
    if (held != null) {
      held.remove(row);
    }
  }

  private boolean isInOneRun(Binding first, Binding row) {
    if (runKey == null) {
      return true;
    }
    if (first instanceof AnswerRow one
        && row instanceof AnswerRow other
        && one.isScore(runKey)
        && other.isScore(runKey)) {
      return one.answer().score() == other.answer().score();
    }
    return runKey.isVariable()
        ? Objects.equals(first.get(runKey.asVar()), row.get(runKey.asVar()))
        : BindingComparator.compareNodesRaw(evaluate(runKey, first), evaluate(runKey, row)) == 0;
  }
}
