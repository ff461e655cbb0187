package org.specqp.query.exec;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.list.PendingValueList;
import org.specqp.store.Terms;

/**
 * Finds the values of a prefilter's variable, in a race with ranking. The prefilter gets as much
 * work as the join, and the checks on its answers, have done in vain. So a query is never much
 * slower than the better of "rank, then check" and "select, then rank".
 */
final class PrefilterValues implements PendingValueList.Source {
  /** A triple that Jena reads costs about this many of the join's steps. */
  private static final long STEPS_PER_TRIPLE = 4;

  private static final long FIRST_QUOTA = 96;
  private static final long BYTES_PER_VALUE = 200;

  private final Prefilter.Rows prefilter;
  private final Terms terms;
  private final ExecutionContext execution;

  /** The runs of a group in several graphs share it, so that no work is counted twice. */
  private final LongSupplier account;

  private final Attempts attempts;
  private long steps;

  PrefilterValues(Prefilter.Rows prefilter, Terms terms, ExecutionContext execution) {
    this.prefilter = prefilter;
    this.terms = terms;
    this.execution = execution;
    this.account = prefilter.scope().meter().account(prefilter);
    this.attempts =
        new Attempts(
            FIRST_QUOTA,
            () ->
                prefilter
                    .scope()
                    .graphs()
                    .fewestMatches(prefilter.starts(), execution.getActiveGraph()));
  }

  @Override
  public long @Nullable [] progress(long moreSteps) {
    steps += moreSteps + STEPS_PER_TRIPLE * account.getAsLong();
    long quota = attempts.quotaAfter(steps / STEPS_PER_TRIPLE);
    if (quota == 0) {
      return null;
    }
    List<Node> values =
        prefilter
            .scope()
            .meter()
            .attempt(prefilter.plan().apply(quota), quota, execution, rows -> values(rows, quota));
    return values == null ? null : values.stream().mapToLong(terms::id).toArray();
  }

  private @Nullable List<Node> values(QueryIterator rows, long quota) {
    long room = prefilter.scope().budget().limit() / 2 / BYTES_PER_VALUE;
    List<Node> values = new ArrayList<>();
    while (rows.hasNext()) {
      Node value = rows.next().get(prefilter.variable());
      // A literal may be matched by its value, or stored under another id than it is read back
      // with.
      if (value == null || value.isLiteral() || values.size() >= room) {
        attempts.giveUp();
        return null;
      } else if (values.size() + 1 >= quota) {
        return null;
      }
      values.add(value);
    }
    return values;
  }
}
