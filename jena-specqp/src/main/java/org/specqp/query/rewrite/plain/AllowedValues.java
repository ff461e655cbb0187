package org.specqp.query.rewrite.plain;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprList;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.Equality;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.exec.RowTable;

/** The only values that VALUES and conditions leave some variables. */
public final class AllowedValues {
  private AllowedValues() {}

  public static Map<Var, Set<Node>> ofTable(Op op) {
    Map<Var, Set<Node>> allowed = new HashMap<>();
    if (op instanceof OpTable table) {
      List<Binding> rows = Iter.toList(table.getTable().rows());
      for (Var variable : table.getTable().getVars()) {
        Set<Node> values = RowTable.valuesOf(rows, variable);
        if (values != null) {
          allowed.put(variable, values);
        }
      }
    }
    return allowed;
  }

  public static Map<Var, Set<Node>> ofConditions(@Nullable ExprList filters) {
    Map<Var, Set<Node>> allowed = new HashMap<>();
    for (Expr condition : Expressions.conjuncts(filters)) {
      for (Var variable : Expressions.variables(condition)) {
        Equality equality = Equality.of(List.of(condition), variable, Set.of());
        Set<Node> values = equality == null ? null : equality.constants();
        if (values != null) {
          allowed.merge(variable, values, SetUtils::intersection);
        }
      }
    }
    return allowed;
  }

  public static Map<Var, Set<Node>> both(Map<Var, Set<Node>> left, Map<Var, Set<Node>> right) {
    Map<Var, Set<Node>> allowed = new HashMap<>(left);
    right.forEach((variable, values) -> allowed.merge(variable, values, SetUtils::intersection));
    return allowed;
  }
}
