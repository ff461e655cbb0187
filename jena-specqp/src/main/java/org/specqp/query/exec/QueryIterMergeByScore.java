package org.specqp.query.exec;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;
import org.specqp.util.Budget;

/** Merges iterators whose rows come by falling score. Ties go to the earlier iterator. */
public final class QueryIterMergeByScore extends QueryIterComputed {
  private final List<? extends QueryIterator> sources;
  private final Var score;
  private final PriorityQueue<Head> heads =
      new PriorityQueue<>(
          Comparator.comparing(Head::score, (left, right) -> NodeValue.compareAlways(right, left))
              .thenComparingInt(Head::source));

  /** The sources from here to {@link #end} have no head in the queue yet. */
  private int start;

  private int end;

  private record Head(Binding row, NodeValue score, int source) {}

  public QueryIterMergeByScore(
      List<? extends QueryIterator> sources, Var score, Budget budget, ExecutionContext execution) {
    super(budget, execution);
    this.sources = sources;
    this.score = score;
    this.end = sources.size();
    sources.forEach(this::own);
  }

  @Override
  protected @Nullable Binding computeNext() {
    for (; start < end; start++) {
      budget.tick();
      if (sources.get(start).hasNext()) {
        Binding row = sources.get(start).next();
        heads.add(new Head(row, NodeValue.makeNode(row.get(score)), start));
      }
    }
    Head best = heads.poll();
    if (best == null) {
      return null;
    }
    start = best.source();
    end = start + 1;
    return best.row();
  }
}
