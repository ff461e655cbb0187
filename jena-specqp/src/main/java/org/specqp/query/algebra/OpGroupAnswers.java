package org.specqp.query.algebra;

import java.util.Set;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.QueryIterGroupAnswers;
import org.specqp.query.exec.QueryScope;

/** Groups and aggregates a ranked group's answers on their ids. */
public final class OpGroupAnswers extends OpPerRow {
  private final QueryScope scope;

  private OpGroupAnswers(OpGroup group, QueryScope scope) {
    super("group-answers", group);
    this.scope = scope;
  }

  /** Returns null unless the grouping needs only what the answers have as ids and scores. */
  public static @Nullable Op of(OpGroup group, QueryScope scope) {
    return group.getSubOp() instanceof OpRanked ranked
            && QueryIterGroupAnswers.suits(group, ranked.table())
        ? new OpGroupAnswers(group, scope)
        : null;
  }

  @Override
  Op around(Op other) {
    return new OpGroupAnswers((OpGroup) other, scope);
  }

  @Override
  QueryIterator run(Binding row, ExecutionContext execution) {
    OpGroup group = (OpGroup) inner;
    if (!row.isEmpty()) {
      return execute(new OpChargeGroups(group, scope), row, execution);
    }
    OpRanked ranked = (OpRanked) group.getSubOp();
    Op answers =
        QueryIterGroupAnswers.needsEach(group)
            ? ranked
            : ranked.demanding(
                demand -> demand.totalledPer(Set.copyOf(group.getGroupVars().getVars())));
    return new QueryIterGroupAnswers(
        execute(answers, row, execution), group, ranked.table(), execution);
  }
}
