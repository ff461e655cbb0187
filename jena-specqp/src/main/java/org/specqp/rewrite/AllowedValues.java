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
import org.apache.jena.sparql.algebra.op.OpTable;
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
import org.specqp.exec.RowTable;

/** The only values that VALUES and conditions leave some variables. */
final class AllowedValues {
  private AllowedValues() {}

  static Map<Var, Set<Node>> ofTable(Op op) {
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

  static Map<Var, Set<Node>> ofConditions(@Nullable ExprList filters) {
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

  static Map<Var, Set<Node>> both(Map<Var, Set<Node>> left, Map<Var, Set<Node>> right) {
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
