package org.specqp.query.rewrite.joins;

import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.query.rewrite.plain.BindJoinSafety;

/**
 * Orders a join so that it costs the same however it was written. A plain part that can be checked
 * row by row goes after a ranked group, where {@link PushDemandsIntoRankedGroups} lets it drive if
 * it is selective. One that has to run whole goes first, and restricts the group to its values.
 *
 * <pre>
 * (join (bgp …) (ranked …))    →  (join (ranked …) (bgp …))
 * (join (ranked …) (slice A))  →  (join (slice A) (ranked …))
 * </pre>
 */
public final class PutRankedGroupFirst {
  private PutRankedGroupFirst() {}

  public static Op apply(Op op) {
    if (op instanceof Op2 binary && !(op instanceof OpUnion)) {
      // A right side may get values from the left, which its own first part is then likely to use.
      Op left = apply(binary.getLeft());
      Op right = op instanceof OpLateral ? binary.getRight() : inSubSelects(binary.getRight());
      return op instanceof OpJoin ? order(left, right) : binary.copy(left, right);
    }
    return Operators.map(op, PutRankedGroupFirst::apply);
  }

  private static Op inSubSelects(Op op) {
    return op instanceof OpSlice || op instanceof OpGroup
        ? apply(op)
        : op instanceof OpLateral ? op : Operators.map(op, PutRankedGroupFirst::inSubSelects);
  }

  private static Op order(Op left, Op right) {
    if (Operators.dependsOnItsPlace(left) || Operators.dependsOnItsPlace(right)) {
      return OpJoin.create(left, right);
    }
    boolean checksLeft =
        startsRanked(right)
            && !Operators.ranks(left)
            && !(left instanceof OpTable)
            && BindJoinSafety.shareNoLiteral(left, right)
            && !BindJoinSafety.startsWithScan(left, Variables.possible(right))
            && BindJoinSafety.isSafe(left, Variables.possible(right));
    boolean runsRightWhole =
        takesBatches(left)
            && !Operators.ranks(right)
            && !BindJoinSafety.isSafe(right, Variables.possible(left))
            && BindJoinSafety.isSafe(left, Variables.possible(right));
    boolean linked = SetUtils.intersectionP(Variables.certain(left), Variables.certain(right));
    return linked && (checksLeft || runsRightWhole)
        ? OpJoin.create(right, left)
        : OpJoin.create(left, right);
  }

  private static boolean startsRanked(Op op) {
    return takesBatches(op instanceof OpProject select ? select.getSubOp() : op);
  }

  /** Tells whether all its input rows reach a ranked group together. */
  private static boolean takesBatches(Op op) {
    return op instanceof OpRanked
        || ((op instanceof OpFilter
                || op instanceof OpExtend
                || op instanceof OpJoin
                || op instanceof OpLeftJoin)
            && takesBatches(Operators.children(op).get(0)));
  }
}
