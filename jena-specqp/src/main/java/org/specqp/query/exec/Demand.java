package org.specqp.query.exec;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.Limit;

/**
 * What the rest of a query can use of a ranked group's answers. The clauses that say so stay in the
 * query, so giving more is harmless.
 *
 * @param allowed the only values that some variables may have
 * @param prefilters plain parts of the query that an answer must agree with
 * @param floor the lowest score
 * @param bestPer if given, only the best answer for each value of these variables, and no other
 *     variable
 * @param totalsPer if given, only the number of answers and the sum of their scores, for each value
 *     of these
 */
public record Demand(
    Map<Var, Set<Node>> allowed,
    List<Prefilter> prefilters,
    double floor,
    @Nullable Set<Var> bestPer,
    @Nullable Set<Var> totalsPer,
    Limit limit,
    Order order) {
  public static final Demand ALL =
      new Demand(Map.of(), List.of(), 0, null, null, Limit.NONE, Order.PER_BATCH);

  /** The order in which rows must come. */
  public enum Order {
    /** Best first over all of the input. */
    BEST_FIRST,
    /** Best first within each batch of input rows, since the query did not say. */
    PER_BATCH,
    /** Any, since all are read. */
    ANY
  }

  public Demand allowing(Map<Var, Set<Node>> values) {
    return new Demand(values, prefilters, floor, bestPer, totalsPer, limit, order);
  }

  public Demand selectedBy(List<Prefilter> parts) {
    return new Demand(allowed, parts, floor, bestPer, totalsPer, limit, order);
  }

  public Demand atLeast(double score) {
    return new Demand(allowed, prefilters, score, bestPer, totalsPer, limit, order);
  }

  public Demand bestOfEach(@Nullable Set<Var> keys) {
    return new Demand(allowed, prefilters, floor, keys, totalsPer, limit, order);
  }

  public Demand limitedTo(Limit needed) {
    return new Demand(allowed, prefilters, floor, bestPer, totalsPer, needed, order);
  }

  public Demand in(Order needed) {
    return new Demand(allowed, prefilters, floor, bestPer, totalsPer, limit, needed);
  }

  public Demand totalledPer(Set<Var> keys) {
    return new Demand(allowed, prefilters, floor, bestPer, keys, limit, order);
  }
}
