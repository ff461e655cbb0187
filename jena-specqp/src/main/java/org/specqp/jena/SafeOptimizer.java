package org.specqp.jena;

import java.util.HashSet;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.Table;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.algebra.optimize.Optimize;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.main.JoinClassifier;
import org.apache.jena.sparql.engine.main.LeftJoinClassifier;
import org.apache.jena.sparql.util.Context;

/** Runs Jena's optimiser, without the steps that would change a ranked query's rows or order. */
public final class SafeOptimizer {
  private SafeOptimizer() {}

  public static Op optimize(Op op, Context context) {
    if (context.isFalse(ARQ.optimization)) {
      return Optimize.minimalOptimizationFactory.create(context).rewrite(op);
    }
    Context options = context.copy();
    // Splitting a filter into a union would run a ranked group several times, and out of order.
    options.set(ARQ.optFilterDisjunction, false);
    for (Op part : SubOperators.of(op)) {
      if (part instanceof OpTable values && hasUndefinedValue(values.getTable())) {
        // A filter would move onto the VALUES, and drop the rows that leave its variable open.
        options.set(ARQ.optFilterPlacement, false);
      } else if (part instanceof OpUnion) {
        // FILTER(?a = ?b) would be dropped from a side that binds neither.
        options.set(ARQ.optFilterImplicitJoin, false);
      } else if (part instanceof Op2 join) {
        if (feedsAnOptional(join) || feedsALimit(join)) {
          options.set(ARQ.optIndexJoinStrategy, false);
        }
        if (SubOperators.of(join).stream().anyMatch(SafeOptimizer::selectsAnOpenVariable)) {
          options.set(ARQ.optFilterPlacement, false);
        }
      }
    }
    return Algebra.optimize(op, options);
  }

  private static boolean hasUndefinedValue(Table table) {
    return Iter.anyMatch(table.rows(), row -> row.size() < table.getVars().size());
  }

  /**
   * Tells whether Jena would give a join's left rows to an OPTIONAL that has to choose a value of
   * its own. It overlooks that where a pattern after the OPTIONAL has the same variable.
   */
  private static boolean feedsAnOptional(Op2 join) {
    for (Op part : SubOperators.of(join.getRight())) {
      if (part instanceof OpLeftJoin optional && isRunRowByRow(join)) {
        Set<Var> chosen = new HashSet<>(OpVars.visibleVars(optional.getRight()));
        chosen.removeAll(OpVars.fixedVars(optional.getLeft()));
        if (SetUtils.intersectionP(chosen, OpVars.visibleVars(join.getLeft()))) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Jena sees that a LIMIT must not get a join's left rows only where nothing else is around it.
   */
  private static boolean feedsALimit(Op2 join) {
    return SubOperators.of(join.getRight()).stream().anyMatch(OpSlice.class::isInstance)
        && isRunRowByRow(join);
  }

  /** Jena takes every variable of a sub-select for bound, and would move a filter onto it. */
  private static boolean selectsAnOpenVariable(Op op) {
    return op instanceof OpProject select
        && !OpVars.fixedVars(select.getSubOp()).containsAll(select.getVars());
  }

  private static boolean isRunRowByRow(Op2 op) {
    return op instanceof OpJoin join
        ? JoinClassifier.isLinear(join)
        : op instanceof OpLeftJoin optional && LeftJoinClassifier.isLinear(optional);
  }
}
