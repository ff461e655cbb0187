package org.specqp.query.algebra;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpN;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProcedure;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpUnfold;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.core.VarExprList;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.aggregate.Aggregator;

/** Walks algebra a level at a time. What is inside a SERVICE or an EXISTS is not part of it. */
public final class Operators {
  private Operators() {}

  /** Returns an operator with its children changed, or itself if none was. */
  public static Op map(Op op, UnaryOperator<Op> change) {
    if (op instanceof OpWrapper wrapper) {
      return wrapper.map(change);
    }
    if (op instanceof Op1 unary && unary.getSubOp() != null && !(op instanceof OpService)) {
      Op below = change.apply(unary.getSubOp());
      return below == unary.getSubOp() ? op : unary.copy(below);
    }
    if (op instanceof Op2 binary) {
      Op left = change.apply(binary.getLeft());
      Op right = change.apply(binary.getRight());
      return left == binary.getLeft() && right == binary.getRight() ? op : binary.copy(left, right);
    }
    return op instanceof OpN many
        ? many.copy(many.getElements().stream().map(change).toList())
        : op;
  }

  /** Changes every operator, the innermost first. */
  public static Op bottomUp(Op op, UnaryOperator<Op> change) {
    return change.apply(map(op, child -> bottomUp(child, change)));
  }

  public static List<Op> children(Op op) {
    List<Op> children = new ArrayList<>(2);
    map(
        op,
        child -> {
          children.add(child);
          return child;
        });
    return children;
  }

  public static boolean any(Op op, Predicate<Op> test) {
    if (test.test(op)) {
      return true;
    }
    for (Op child : children(op)) {
      if (any(child, test)) {
        return true;
      }
    }
    return false;
  }

  public static boolean ranks(Op op) {
    return any(op, OpRanked.class::isInstance);
  }

  /** Tells whether it has a part whose rows may depend on where it runs, or how often. */
  public static boolean dependsOnItsPlace(Op op) {
    return needsItsInput(op) || !isStable(op);
  }

  /** Tells whether it has a part whose rows may depend on which values are bound before it. */
  public static boolean needsItsInput(Op op) {
    return any(
        op,
        part ->
            part instanceof OpPropFunc
                || part instanceof OpProcedure
                || part instanceof OpService
                || part instanceof OpLateral);
  }

  /** Tells whether all its expressions are known to give the same values each time. */
  public static boolean isStable(Op op) {
    return !any(op, part -> !expressions(part).stream().allMatch(Expressions::isStable));
  }

  /** Returns an operator's own expressions. */
  public static List<Expr> expressions(Op op) {
    List<Expr> found = new ArrayList<>();
    mapExpressions(
        op instanceof OpWrapper wrapper ? wrapper.inner : op,
        expression -> {
          found.add(expression);
          return expression;
        });
    return found;
  }

  /** Returns an operator with its own expressions changed. */
  public static Op mapExpressions(Op op, UnaryOperator<Expr> change) {
    if (op instanceof OpWrapper wrapper) {
      return wrapper.around(mapExpressions(wrapper.inner, change));
    } else if (op instanceof OpFilter filter) {
      return OpFilter.filterDirect(map(filter.getExprs(), change), filter.getSubOp());
    } else if (op instanceof OpExtendAssign bind) {
      return bind.copy(bind.getSubOp(), map(bind.getVarExprList(), change));
    } else if (op instanceof OpLeftJoin optional && optional.getExprs() != null) {
      return OpLeftJoin.createLeftJoin(
          optional.getLeft(), optional.getRight(), map(optional.getExprs(), change));
    } else if (op instanceof OpOrder order) {
      return new OpOrder(
          order.getSubOp(),
          order.getConditions().stream()
              .map(key -> new SortCondition(change.apply(key.getExpression()), key.getDirection()))
              .toList());
    } else if (op instanceof OpUnfold unfold) {
      return new OpUnfold(
          unfold.getSubOp(), change.apply(unfold.getExpr()), unfold.getVar1(), unfold.getVar2());
    } else if (op instanceof OpGroup group) {
      return OpGroup.create(
          group.getSubOp(),
          map(group.getGroupVars(), change),
          group.getAggregators().stream().map(each -> map(each, change)).toList());
    }
    return op;
  }

  private static ExprList map(ExprList expressions, UnaryOperator<Expr> change) {
    ExprList changed = new ExprList();
    expressions.forEach(expression -> changed.add(change.apply(expression)));
    return changed;
  }

  private static VarExprList map(VarExprList assignments, UnaryOperator<Expr> change) {
    VarExprList changed = new VarExprList();
    for (Var variable : assignments.getVars()) {
      if (assignments.hasExpr(variable)) {
        changed.add(variable, change.apply(assignments.getExpr(variable)));
      } else {
        changed.add(variable);
      }
    }
    return changed;
  }

  private static ExprAggregator map(ExprAggregator aggregate, UnaryOperator<Expr> change) {
    Aggregator aggregator = aggregate.getAggregator();
    ExprList arguments = aggregator.getExprList();
    ExprList changed = arguments == null ? null : map(arguments, change);
    return changed == null || changed.equals(arguments)
        ? aggregate
        : new ExprAggregator(aggregate.getVar(), aggregator.copy(changed));
  }

  /** Returns rows under some conditions, of which there may be none. */
  public static Op filter(List<Expr> conditions, Op rows) {
    return conditions.isEmpty()
        ? rows
        : OpFilter.filterDirect(new ExprList(new ArrayList<>(conditions)), rows);
  }
}
