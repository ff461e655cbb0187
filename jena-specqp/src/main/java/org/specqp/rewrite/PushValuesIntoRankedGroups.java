package org.specqp.rewrite;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.specqp.algebra.OpRanked;
import org.specqp.algebra.Variables;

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
      return allowed.isEmpty()
          ? op
          : ranked.demanding(
              demand -> demand.allowing(only(allowed, ranked.table().group().variables())));
    } else if (op instanceof OpService) {
      return op;
    } else if (op instanceof Op1 unary) {
      Op below = pushDown(unary.getSubOp(), through(unary, allowed));
      return below == unary.getSubOp() ? op : unary.copy(below);
    } else if (op instanceof Op2 binary) {
      Map<Var, Set<Node>> left = allowed;
      Map<Var, Set<Node>> right = op instanceof OpUnion ? allowed : Map.of();
      if (op instanceof OpJoin) {
        left = AllowedValues.both(allowed, AllowedValues.ofTable(binary.getRight()));
        right = AllowedValues.both(allowed, AllowedValues.ofTable(binary.getLeft()));
      } else if (op instanceof OpLeftJoin optional) {
        right = AllowedValues.ofConditions(optional.getExprs());
      }
      return binary.copy(pushDown(binary.getLeft(), left), pushDown(binary.getRight(), right));
    }
    return op;
  }

  /** A LIMIT depends on the rows that would be dropped later, and stops them. */
  private static Map<Var, Set<Node>> through(Op1 op, Map<Var, Set<Node>> allowed) {
    if (op instanceof OpFilter filter) {
      return AllowedValues.both(allowed, AllowedValues.ofConditions(filter.getExprs()));
    }
    if (op instanceof OpProject project) {
      return only(allowed, project.getVars());
    }
    if (op instanceof OpGroup group) {
      return only(allowed, Variables.plainKeys(group));
    }
    boolean rowByRow =
        op instanceof OpExtendAssign
            || op instanceof OpGraph
            || op instanceof OpOrder
            || op instanceof OpDistinctReduced;
    return rowByRow ? allowed : Map.of();
  }

  private static Map<Var, Set<Node>> only(Map<Var, Set<Node>> allowed, Collection<Var> variables) {
    Map<Var, Set<Node>> kept = new HashMap<>(allowed);
    kept.keySet().retainAll(variables);
    return kept;
  }
}
