package org.specqp.query.algebra;

import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpSemiJoin;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingLib;
import org.apache.jena.sparql.expr.ExprList;
import org.specqp.query.exec.QueryIterHashJoin;
import org.specqp.query.exec.QueryScope;

/** A join, OPTIONAL or MINUS that holds one side in a table, and keeps the order of the other. */
public final class OpHashJoin extends OpPerRow {
  private final boolean holdsLeft;
  private final QueryScope scope;

  /** Only a plain join can hold its left side. */
  public OpHashJoin(Op2 join, boolean holdsLeft, QueryScope scope) {
    super("hash-join", join);
    this.holdsLeft = holdsLeft;
    this.scope = scope;
  }

  @Override
  Op around(Op other) {
    return new OpHashJoin((Op2) other, holdsLeft, scope);
  }

  @Override
  QueryIterator run(Binding row, ExecutionContext execution) {
    Op2 join = (Op2) inner;
    QueryIterator left = execute(join.getLeft(), row, execution);
    if (!left.hasNext()) {
      return left;
    }
    Op right = join.getRight();
    return new QueryIterHashJoin(
        holdsLeft ? execute(right, row, execution) : left,
        right instanceof OpOncePerKey once ? once.keys() : List.of(),
        key -> holdsLeft ? left : execute(right, BindingLib.merge(row, key), execution),
        combination(join, execution),
        scope.budget().part(),
        execution);
  }

  private static QueryIterHashJoin.Combination combination(Op2 join, ExecutionContext execution) {
    if (join instanceof OpJoin) {
      return (row, table) -> table.join(row);
    }
    if (join instanceof OpLeftJoin optional) {
      ExprList conditions = optional.getExprs();
      return (row, table) -> {
        Iterator<Binding> joined =
            Iter.filter(
                table.join(row),
                both -> conditions == null || conditions.isSatisfied(both, execution));
        return joined.hasNext() ? joined : Iter.singletonIterator(row);
      };
    }
    Set<Var> shared =
        SetUtils.intersection(
            Variables.possible(join.getLeft()), Variables.possible(join.getRight()));
    return (row, table) -> {
      boolean found =
          join instanceof OpMinus ? table.overlaps(row, shared) : table.join(row).hasNext();
      return found == (join instanceof OpSemiJoin)
          ? Iter.singletonIterator(row)
          : Iter.nullIterator();
    };
  }
}
