package org.specqp.rewrite;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.util.Context;
import org.specqp.algebra.OpRanked;
import org.specqp.algebra.Operators;
import org.specqp.algebra.Variables;
import org.specqp.exec.Selector;

/**
 * Shows a ranked group the plain parts that its answers must agree with, so that the join can start
 * from one that turns out to be selective. The parts stay where they are.
 *
 * <pre>
 * (join (ranked ?x …) B)            →  (join (ranked ?x … selected by B) B)
 * (filter (exists B) (ranked ?x …))  →  (filter (exists B) (ranked ?x … selected by B))
 * </pre>
 */
public final class LetPlainPartsSelect {
  private LetPlainPartsSelect() {}

  public static Op apply(Op op, Context context, UnaryOperator<Op> planner) {
    return push(op, new PlainParts(context, planner));
  }

  private static Op push(Op op, PlainParts parts) {
    if (op instanceof OpRanked ranked) {
      List<Selector> selectors = parts.selectorsOf(ranked.table());
      return selectors.isEmpty() ? op : ranked.demanding(demand -> demand.selectedBy(selectors));
    } else if (!Operators.ranks(op)) {
      return op;
    } else if (op instanceof OpJoin join) {
      // A left side has given the right its values already.
      return join.copy(
          push(
              join.getLeft(),
              Operators.ranks(join.getLeft()) ? parts.plus(join.getRight()) : parts),
          push(join.getRight(), parts));
    } else if (op instanceof Op2 binary && !(op instanceof OpUnion)) {
      return binary.copy(push(binary.getLeft(), parts), push(binary.getRight(), parts.none()));
    }
    PlainParts below = through(op, parts);
    return Operators.map(op, child -> push(child, below));
  }

  private static PlainParts through(Op op, PlainParts parts) {
    if (op instanceof OpFilter filter) {
      return parts.plusConditions(filter);
    } else if (op instanceof OpProject select) {
      return parts.seenThrough(select.getVars());
    } else if (op instanceof OpGroup group) {
      return parts.seenThrough(Variables.plainKeys(group));
    }
    return op instanceof OpUnion
            || op instanceof OpExtend
            || op instanceof OpOrder
            || op instanceof OpDistinctReduced
        ? parts
        : parts.none();
  }
}
