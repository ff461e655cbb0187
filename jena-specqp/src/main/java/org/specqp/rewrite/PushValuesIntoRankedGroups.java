package org.specqp.rewrite;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprList;
import org.jspecify.annotations.Nullable;
import org.specqp.algebra.OpRanked;
import org.specqp.exec.RowTable;

/**
 * Tells ranked groups which values the FILTERs and VALUES around them can use, so that they probe
 * for those. The FILTERs and VALUES stay, so allowing too much is harmless.
 *
 * <pre>
 * (filter (= ?x :a) (ranked …))  →  (filter (= ?x :a) (ranked … where ?x is :a))
 * </pre>
 */
public final class PushValuesIntoRankedGroups {
  private PushValuesIntoRankedGroups() {}

  public static Op apply(Op op) {
    return pushDown(op, Map.of());
  }

  private static Op pushDown(Op op, Map<Var, Set<Node>> allowed) {
    if (op instanceof OpRanked ranked) {
      return allowed.isEmpty() ? op : new OpRanked(ranked.table().allowing(allowed));
    } else if (op instanceof OpService) {
      return op;
    } else if (op instanceof Op1 unary) {
      Op below = pushDown(unary.getSubOp(), through(unary, allowed));
      return below == unary.getSubOp() ? op : unary.copy(below);
    } else if (op instanceof Op2 binary) {
      Map<Var, Set<Node>> left = allowed;
      Map<Var, Set<Node>> right = op instanceof OpUnion ? allowed : Map.of();
      if (op instanceof OpJoin) {
        left = both(allowed, ofTable(binary.getRight()));
        right = both(allowed, ofTable(binary.getLeft()));
      } else if (op instanceof OpLeftJoin optional) {
        right = ofFilters(optional.getExprs());
      }
      return binary.copy(pushDown(binary.getLeft(), left), pushDown(binary.getRight(), right));
    }
    return op;
  }

  /** A LIMIT or an aggregate depends on the rows that would be dropped later, and stops them. */
  private static Map<Var, Set<Node>> through(Op1 op, Map<Var, Set<Node>> allowed) {
    if (op instanceof OpFilter filter) {
      return both(allowed, ofFilters(filter.getExprs()));
    }
    if (op instanceof OpProject project) {
      Map<Var, Set<Node>> visible = new HashMap<>(allowed);
      visible.keySet().retainAll(project.getVars());
      return visible;
    }
    boolean rowByRow =
        op instanceof OpExtendAssign
            || op instanceof OpGraph
            || op instanceof OpOrder
            || op instanceof OpDistinctReduced;
    return rowByRow ? allowed : Map.of();
  }

  private static Map<Var, Set<Node>> ofTable(Op op) {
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

  private static Map<Var, Set<Node>> ofFilters(@Nullable ExprList filters) {
    Map<Var, Set<Node>> allowed = Map.of();
    for (Expr filter : filters == null ? List.<Expr>of() : filters.getList()) {
      allowed = both(allowed, ofFilter(filter));
    }
    return allowed;
  }

  private static Map<Var, Set<Node>> ofFilter(Expr filter) {
    if (filter instanceof E_LogicalAnd and) {
      return both(ofFilter(and.getArg1()), ofFilter(and.getArg2()));
    } else if (filter instanceof E_LogicalOr or) {
      return either(ofFilter(or.getArg1()), ofFilter(or.getArg2()));
    } else if (filter instanceof E_Equals equals) {
      return ofComparison(equals.getArg1(), equals.getArg2(), false);
    } else if (filter instanceof E_SameTerm same) {
      return ofComparison(same.getArg1(), same.getArg2(), true);
    } else if (filter instanceof E_OneOf in && in.getLHS().isVariable()) {
      Set<Node> values = new HashSet<>();
      for (Expr item : in.getRHS()) {
        Set<Node> equal = item.isConstant() ? equalTo(item.getConstant().asNode()) : null;
        if (equal == null) {
          return Map.of();
        }
        values.addAll(equal);
      }
      return Map.of(in.getLHS().asVar(), values);
    }
    return Map.of();
  }

  private static Map<Var, Set<Node>> ofComparison(Expr left, Expr right, boolean byTerm) {
    Expr variable = left.isVariable() ? left : right;
    Expr constant = left.isVariable() ? right : left;
    if (!variable.isVariable() || !constant.isConstant()) {
      return Map.of();
    }
    Node value = constant.getConstant().asNode();
    Set<Node> values = byTerm ? Set.of(value) : equalTo(value);
    return values == null ? Map.of() : Map.of(variable.asVar(), values);
  }

  /** Returns the terms that {@code =} takes for this one, or null if they are endless, as for 1. */
  private static @Nullable Set<Node> equalTo(Node value) {
    if (value.isURI()) {
      return Set.of(value);
    }
    if (!value.isLiteral() || !XSDDatatype.XSDstring.equals(value.getLiteralDatatype())) {
      return null;
    }
    return Set.of(
        value,
        NodeFactory.createLiteralDT(
            value.getLiteralLexicalForm(), XSDDatatype.XSDnormalizedString));
  }

  private static Map<Var, Set<Node>> both(Map<Var, Set<Node>> left, Map<Var, Set<Node>> right) {
    Map<Var, Set<Node>> allowed = new HashMap<>(left);
    right.forEach((variable, values) -> allowed.merge(variable, values, SetUtils::intersection));
    return allowed;
  }

  private static Map<Var, Set<Node>> either(Map<Var, Set<Node>> left, Map<Var, Set<Node>> right) {
    Map<Var, Set<Node>> allowed = new HashMap<>(left);
    allowed.keySet().retainAll(right.keySet());
    allowed.replaceAll((variable, values) -> SetUtils.union(values, right.get(variable)));
    return allowed;
  }
}
