package org.specqp.rewrite;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Table;
import org.apache.jena.sparql.algebra.TableFactory;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.algebra.optimize.TransformFilterImplicitJoin;
import org.apache.jena.sparql.algebra.optimize.TransformFilterPlacement;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprVar;
import org.specqp.algebra.Expressions;
import org.specqp.algebra.Operators;
import org.specqp.algebra.Variables;

/**
 * Moves each condition down to where its variables are first bound for certain. Around plain
 * patterns alone, Jena's own rewrites of filters are right, and take over.
 *
 * <pre>
 * (filter c (join A B))  →  (join (filter c A) B)
 * </pre>
 */
public final class PlaceFilters {
  private PlaceFilters() {}

  public static Op apply(Op op) {
    return Operators.bottomUp(place(op, List.of()), PlaceFilters::inPatterns);
  }

  private static Op place(Op op, List<Expr> conditions) {
    if (op instanceof OpFilter filter) {
      List<Expr> all = new ArrayList<>(Expressions.conjuncts(filter.getExprs()));
      all.addAll(conditions);
      return place(filter.getSubOp(), all);
    }
    if (conditions.isEmpty()) {
      return Operators.map(op, child -> place(child, List.of()));
    }
    List<Expr> staying = new ArrayList<>(conditions);
    Op placed;
    if (op instanceof OpUnion) {
      List<Expr> moving = take(staying, op, op);
      placed = Operators.map(op, side -> place(side, moving));
    } else if (op instanceof Op2 binary) {
      Op left = place(binary.getLeft(), take(staying, op, binary.getLeft()));
      Op right =
          place(
              binary.getRight(),
              op instanceof OpJoin ? take(staying, op, binary.getRight()) : List.of());
      placed =
          binary.copy(
              op instanceof OpJoin ? equating(left, binary.getRight(), staying) : left, right);
    } else {
      placed =
          Operators.map(
              op,
              below -> place(below, op instanceof OpExtend ? take(staying, op, below) : List.of()));
    }
    return Operators.filter(staying, placed);
  }

  /** Takes the conditions that a part decides: it binds all that they read of the whole's rows. */
  private static List<Expr> take(List<Expr> conditions, Op whole, Op part) {
    Set<Var> open = Variables.possible(whole);
    open.removeAll(Variables.certain(part));

    List<Expr> taken =
        conditions.stream()
            .filter(
                condition ->
                    Expressions.isStable(condition)
                        && Collections.disjoint(open, Expressions.variables(condition)))
            .toList();
    conditions.removeAll(taken);
    return taken;
  }

  /**
   * Where {@code ?a = ?b} links two sides, and ?b is a subject, the left can look up its ?a for it.
   */
  private static Op equating(Op left, Op right, List<Expr> conditions) {
    Op result = left;
    for (Expr condition : conditions) {
      if ((condition instanceof E_Equals || condition instanceof E_SameTerm)
          && right instanceof OpBGP patterns) {
        List<Expr> sides = ((ExprFunction2) condition).getArgs();
        for (int side = 0; side < 2 && sides.stream().allMatch(Expr::isVariable); side++) {
          Var known = sides.get(side).asVar();
          Var subject = sides.get(1 - side).asVar();
          if (Variables.certain(result).contains(known)
              && !Variables.mentioned(result).contains(subject)
              && patterns.getPattern().getList().stream()
                  .anyMatch(pattern -> pattern.getSubject().equals(subject))) {
            result = OpExtend.create(result, subject, new ExprVar(known));
          }
        }
      }
    }
    return result;
  }

  private static Op inPatterns(Op op) {
    if (!(op instanceof OpFilter filter)) {
      return op;
    }
    Op rows = filter.getSubOp();
    if (rows instanceof OpBGP
        || rows instanceof OpPath
        || (rows instanceof OpGraph graph && graph.getSubOp() instanceof OpBGP)) {
      for (Map.Entry<Var, Set<Node>> allowed :
          AllowedValues.ofConditions(filter.getExprs()).entrySet()) {
        if (allowed.getValue().size() <= 2 && Variables.certain(rows).contains(allowed.getKey())) {
          Table values = TableFactory.create(List.of(allowed.getKey()));
          allowed.getValue().stream()
              .filter(Node::isURI)
              .forEach(value -> values.addBinding(BindingFactory.binding(allowed.getKey(), value)));
          if (values.size() == allowed.getValue().size()) {
            return filter.copy(OpJoin.create(OpTable.create(values), rows));
          }
        }
      }
    }
    boolean local =
        rows instanceof OpBGP patterns
            && patterns.getPattern().size() > 1
            && filter.getExprs().getList().stream().allMatch(Expressions::isStable)
            && Variables.certain(rows).containsAll(filter.getExprs().getVarsMentioned());
    if (!local) {
      return op;
    }
    Op joined = Transformer.transform(new TransformFilterImplicitJoin(), op);
    return joined.equals(op) ? Transformer.transform(new TransformFilterPlacement(), op) : joined;
  }
}
