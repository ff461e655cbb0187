package org.specqp.query.algebra;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.Accumulator;
import org.apache.jena.sparql.expr.aggregate.AggAvg;
import org.apache.jena.sparql.expr.aggregate.AggCount;
import org.apache.jena.sparql.expr.aggregate.AggCountVar;
import org.apache.jena.sparql.expr.aggregate.AggCustom;
import org.apache.jena.sparql.expr.aggregate.AggFoldList;
import org.apache.jena.sparql.expr.aggregate.AggFoldMap;
import org.apache.jena.sparql.expr.aggregate.AggGroupConcat;
import org.apache.jena.sparql.expr.aggregate.AggMax;
import org.apache.jena.sparql.expr.aggregate.AggMedian;
import org.apache.jena.sparql.expr.aggregate.AggMin;
import org.apache.jena.sparql.expr.aggregate.AggMode;
import org.apache.jena.sparql.expr.aggregate.AggNull;
import org.apache.jena.sparql.expr.aggregate.AggSample;
import org.apache.jena.sparql.expr.aggregate.AggSum;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.function.FunctionEnv;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.QueryIterComputed;
import org.specqp.util.Budget;
import org.specqp.util.TupleMap;

/**
 * An aggregate without a value, which charges for each group and for the values that the other
 * aggregates keep. It goes by their variables, so that no expression is evaluated twice.
 */
final class GroupMeter extends AggNull {
  private static final long BYTES_PER_GROUP = 256;
  private static final long BYTES_PER_AGGREGATE = 128;

  /** What a custom aggregate keeps is not known; Jena's own keep nothing. */
  private static final Set<Class<? extends Aggregator>> KEEP_NOTHING =
      Set.of(
          AggCount.class,
          AggCountVar.class,
          AggSum.class,
          AggAvg.class,
          AggMin.class,
          AggMax.class,
          AggSample.class,
          AggCustom.class);

  /** The aggregates in neither set keep each distinct value. */
  private static final Set<Class<? extends Aggregator>> KEEP_ALL =
      Set.of(
          AggGroupConcat.class,
          AggMedian.class,
          AggMode.class,
          AggFoldList.class,
          AggFoldMap.class);

  private final Budget budget;
  private final long bytesPerGroup;
  private final List<Keeper> keepers = new ArrayList<>();
  private final TupleMap seen;
  private long meters;

  /** An aggregate that keeps values; with no variables given, it keeps whole rows. */
  private record Keeper(@Nullable Set<Var> variables, boolean keepsAll) {}

  GroupMeter(OpGroup group, Budget budget) {
    this.budget = budget;
    this.seen = new TupleMap(new int[] {0}, budget);
    int columns = group.getAggregators().size() + group.getGroupVars().size();
    this.bytesPerGroup = BYTES_PER_GROUP + BYTES_PER_AGGREGATE * columns;
    for (ExprAggregator each : group.getAggregators()) {
      Aggregator aggregate = each.getAggregator();
      ExprList values = aggregate.getExprList();
      if (!KEEP_NOTHING.contains(aggregate.getClass())) {
        Set<Var> variables = values == null ? null : values.getVarsMentioned();
        keepers.add(new Keeper(variables, KEEP_ALL.contains(aggregate.getClass())));
      }
    }
  }

  @Override
  public Accumulator createAccumulator() {
    budget.charge(bytesPerGroup);
    long first = meters;
    meters += keepers.size();
    return new Accumulator() {
      @Override
      public void accumulate(Binding row, FunctionEnv environment) {
        for (int i = 0; i < keepers.size(); i++) {
          charge(keepers.get(i), first + i, row);
        }
      }

      @Override
      public @Nullable NodeValue getValue() {
        return null;
      }
    };
  }

  private void charge(Keeper keeper, long meter, Binding row) {
    Collection<Var> variables = keeper.variables == null ? row.varsMentioned() : keeper.variables;
    long hash = meter;
    long bytes = 32;
    for (Var variable : variables) {
      Node value = row.get(variable);
      hash = hash * 0xC2B2AE3D27D4EB4FL + (value == null ? 0 : value.hashCode());
      bytes += value == null ? 0 : QueryIterComputed.bytes(value);
    }
    if (keeper.keepsAll || seen.putIfAbsent(new long[] {hash}, 0) == TupleMap.MISSING) {
      budget.charge(bytes);
    }
  }
}
