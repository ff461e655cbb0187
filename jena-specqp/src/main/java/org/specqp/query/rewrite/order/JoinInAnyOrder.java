package org.specqp.query.rewrite.order;

import java.util.Set;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpReduced;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.expr.aggregate.AggAvg;
import org.apache.jena.sparql.expr.aggregate.AggAvgDistinct;
import org.apache.jena.sparql.expr.aggregate.AggCount;
import org.apache.jena.sparql.expr.aggregate.AggCountDistinct;
import org.apache.jena.sparql.expr.aggregate.AggCountVar;
import org.apache.jena.sparql.expr.aggregate.AggCountVarDistinct;
import org.apache.jena.sparql.expr.aggregate.AggMax;
import org.apache.jena.sparql.expr.aggregate.AggMaxDistinct;
import org.apache.jena.sparql.expr.aggregate.AggMedian;
import org.apache.jena.sparql.expr.aggregate.AggMedianDistinct;
import org.apache.jena.sparql.expr.aggregate.AggMin;
import org.apache.jena.sparql.expr.aggregate.AggMinDistinct;
import org.apache.jena.sparql.expr.aggregate.AggSum;
import org.apache.jena.sparql.expr.aggregate.AggSumDistinct;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.OpBestFirst;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.OpTopRows;
import org.specqp.query.algebra.Operators;
import org.specqp.query.exec.Demand;

/**
 * Lets a ranked group give its answers in any order where a sort or an aggregate reads them all,
 * since a plain join is then faster.
 *
 * <pre>
 * (group (?x) (sum ?s) (ranked …))  →  (group (?x) (sum ?s) (ranked … in any order))
 * </pre>
 */
public final class JoinInAnyOrder {
  private JoinInAnyOrder() {}

  /** The others, such as SAMPLE and GROUP_CONCAT, show the order of their rows. */
  private static final Set<Class<? extends Aggregator>> BLIND_TO_ORDER =
      Set.of(
          AggCount.class,
          AggCountDistinct.class,
          AggCountVar.class,
          AggCountVarDistinct.class,
          AggSum.class,
          AggSumDistinct.class,
          AggAvg.class,
          AggAvgDistinct.class,
          AggMin.class,
          AggMinDistinct.class,
          AggMax.class,
          AggMaxDistinct.class,
          AggMedian.class,
          AggMedianDistinct.class);

  /** An operator that reads all its rows. */
  private record Reader(String clause, boolean blindToOrder) {}

  public static Op apply(Op op) {
    return mark(op, null);
  }

  private static Op mark(Op op, @Nullable Reader reader) {
    if (op instanceof OpRanked ranked
        && reader != null
        && ranked.table().demand().order() != Demand.Order.BEST_FIRST) {
      OpRanked noted =
          ranked.noting(
              () ->
                  "it reads every answer, "
                      + (reader.blindToOrder ? "in any order, " : "")
                      + "for "
                      + reader.clause);
      return reader.blindToOrder ? noted.demanding(demand -> demand.in(Demand.Order.ANY)) : noted;
    }
    Reader below = readerBelow(op, reader);
    return Operators.map(op, child -> mark(child, below));
  }

  private static @Nullable Reader readerBelow(Op op, @Nullable Reader above) {
    if (op instanceof OpOrder || op instanceof OpTopRows) {
      return new Reader("an ORDER BY that does not follow its score", true);
    } else if (op instanceof OpGroup group) {
      return new Reader(
          "a GROUP BY or an aggregate",
          group.getAggregators().stream()
              .allMatch(each -> BLIND_TO_ORDER.contains(each.getAggregator().getClass())));
    }
    return op instanceof OpSlice || op instanceof OpReduced || op instanceof OpBestFirst
        ? null
        : above;
  }
}
