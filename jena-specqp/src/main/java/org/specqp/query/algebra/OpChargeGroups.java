package org.specqp.query.algebra;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.QueryIterComputed;
import org.specqp.query.exec.QueryScope;

/** Jena's grouping, with a {@link GroupMeter} beside the query's own aggregates. */
public final class OpChargeGroups extends OpWrapper {
  private final QueryScope scope;

  /** Never bound, since the meter has no value. */
  private static final Var METER = Var.alloc(".meter");

  public OpChargeGroups(Op group, QueryScope scope) {
    super("charged-groups", group);
    this.scope = scope;
  }

  @Override
  Op around(Op other) {
    return new OpChargeGroups(other, scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new Groups((OpGroup) inner, input, execution);
  }

  private final class Groups extends QueryIterComputed {
    private final QueryIterator groups;

    Groups(OpGroup group, QueryIterator input, ExecutionContext execution) {
      super(scope.budget().part(), execution);
      List<ExprAggregator> aggregates = new ArrayList<>(group.getAggregators());
      aggregates.add(new ExprAggregator(METER, new GroupMeter(group, budget)));
      Op metered = OpGroup.create(group.getSubOp(), group.getGroupVars(), aggregates);
      groups = own(QC.execute(metered, input, execution));
    }

    @Override
    protected @Nullable Binding computeNext() {
      return groups.hasNext() ? groups.next() : null;
    }
  }
}
