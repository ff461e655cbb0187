package org.specqp.query.rewrite.plain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Table;
import org.apache.jena.sparql.algebra.TableFactory;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprList;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;

/**
 * Moves each condition down to where its variables first have their final values. Its place among
 * triple patterns is chosen as they run.
 *
 * <pre>
 * (filter c (join A B))  →  (join (filter c A) B)
 * </pre>
 */
public final class PlaceFilters {
  /** Beyond this, trying each value is likely to cost more than finding them all. */
  private static final int MOST_VALUES = 250;

  private PlaceFilters() {}

  public static Op apply(Op op) {
    return Operators.bottomUp(place(op, List.of()), PlaceFilters::fromValues);
  }

  private static Op place(Op op, List<Expr> conditions) {
    if (op instanceof OpFilter filter) {
      List<Expr> all = new ArrayList<>(Expressions.conjuncts(filter.getExprs()));
      all.addAll(conditions);
      return place(filter.getSubOp(), all);
    }
    if (conditions.isEmpty() && !(op instanceof OpLeftJoin)) {
      return Operators.map(op, child -> place(child, List.of()));
    }
    List<Expr> staying = new ArrayList<>(conditions);
    Op placed;
    if (op instanceof Op2 binary && !(op instanceof OpUnion)) {
      Op left = binary.getLeft();
      Op right = binary.getRight();
      Op first = place(left, take(staying, decidedBy(left, right)));
      if (op instanceof OpLeftJoin optional) {
        List<Expr> own = Expressions.conjuncts(optional.getExprs());
        Op second = place(right, take(own, decidedBy(right, left)));
        placed = OpLeftJoin.createLeftJoin(first, second, own.isEmpty() ? null : new ExprList(own));
      } else {
        placed =
            binary.copy(
                first,
                place(
                    right,
                    op instanceof OpJoin ? take(staying, decidedBy(right, left)) : List.of()));
      }
    } else {
      List<Expr> moving = take(staying, condition -> passes(condition, op));
      placed = Operators.map(op, below -> place(below, moving));
    }
    return Operators.filter(staying, placed);
  }

  /**
   * Ranked groups have been told of the conditions already, and do better with none between them
   * and a sort or a grouping.
   */
  private static boolean passes(Expr condition, Op op) {
    if (op instanceof OpUnion) {
      return true;
    } else if (op instanceof OpExtend bind) {
      return Collections.disjoint(
          bind.getVarExprList().getVars(), Expressions.variables(condition));
    } else if (Operators.ranks(op)) {
      return false;
    } else if (op instanceof OpGraph graph) {
      return PushGraphIntoPatterns.isBlindTo(graph.getNode(), condition);
    }
    // Any other variable may mean something else inside.
    return (op instanceof OpProject
            || op instanceof OpDistinctReduced
            || op instanceof OpOrder
            || (op instanceof OpGroup group && !group.getGroupVars().isEmpty()))
        && Variables.certain(op).containsAll(Expressions.variables(condition));
  }

  /** A side of a join decides a condition if the other side can add nothing that it reads. */
  private static Predicate<Expr> decidedBy(Op side, Op other) {
    return condition ->
        Variables.certain(side)
            .containsAll(
                SetUtils.intersection(Expressions.variables(condition), Variables.possible(other)));
  }

  private static List<Expr> take(List<Expr> conditions, Predicate<Expr> mayMove) {
    List<Expr> taken = conditions.stream().filter(Expressions::isStable).filter(mayMove).toList();
    conditions.removeAll(taken);
    return taken;
  }

  /** Starts a path, or a GRAPH, from the few IRIs that its conditions allow. */
  private static Op fromValues(Op op) {
    if (!(op instanceof OpFilter filter)) {
      return op;
    }
    Op rows = filter.getSubOp();
    Set<? extends Node> starts =
        rows instanceof OpGraph graph
            ? Set.of(graph.getNode())
            : rows instanceof OpPath ? Variables.certain(rows) : Set.of();
    for (Node start : starts) {
      Set<Node> values = AllowedValues.ofConditions(filter.getExprs()).get(start);
      if (start instanceof Var variable
          && values != null
          && values.size() <= MOST_VALUES
          && values.stream().allMatch(Node::isURI)
          && !Operators.ranks(rows)) {
        Table table = TableFactory.create(List.of(variable));
        values.forEach(value -> table.addBinding(BindingFactory.binding(variable, value)));
        return filter.copy(OpJoin.create(OpTable.create(table), rows));
      }
    }
    return op;
  }
}
