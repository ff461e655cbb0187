package org.specqp.rewrite;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpQuadPattern;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;
import org.jspecify.annotations.Nullable;
import org.specqp.algebra.OpInOrder;
import org.specqp.algebra.OpRanked;
import org.specqp.exec.QueryScope;

/**
 * Makes an operator give its rows by falling score, where it can do so without sorting them.
 *
 * <pre>
 * (join (ranked ?s …) B)               →  (in-order (ranked ?s …) B)
 * (union (ranked ?s …) (ranked ?s …))  →  a merge of the two by ?s
 * </pre>
 */
record ScoreOrder(QueryScope scope) {
  /** Returns an equivalent operator whose rows come by a falling variable, or null. */
  @Nullable Op of(Op op, Var score) {
    return inOrder(op, score, false);
  }

  /**
   * Returns an equivalent operator whose rows come by falling score, or null.
   *
   * @param fed whether it gets many input rows, for each of which some operators start anew
   */
  private @Nullable Op inOrder(Op op, Var score, boolean fed) {
    if (op instanceof OpRanked ranked) {
      return ranked.table().scoreColumn().equals(score)
          ? new OpRanked(ranked.table().inOrder())
          : null;
    } else if (op instanceof OpExtend extend) {
      Var source = source(extend, score);
      return source == null ? null : under(extend, source, fed);
    } else if (op instanceof OpFilter
        || op instanceof OpPropFunc
        || op instanceof OpDistinctReduced) {
      return under((Op1) op, score, fed);
    } else if (op instanceof OpProject project) {
      return fed || !project.getVars().contains(score) ? null : under(project, score, false);
    } else if (op instanceof OpGraph graph) {
      return fed || graph.getNode().isVariable() ? null : under(graph, score, false);
    } else if (op instanceof OpSequence sequence) {
      return inOrder(sequence, score, fed);
    }
    return op instanceof Op2 binary ? inOrder(binary, score, fed) : null;
  }

  /** Follows {@code BIND(?score AS ?other)} back; null if the value is computed instead. */
  private static @Nullable Var source(OpExtend extend, Var target) {
    Var source = target;
    List<Var> assigned = extend.getVarExprList().getVars();
    for (int i = assigned.size() - 1; i >= 0; i--) {
      if (assigned.get(i).equals(source)) {
        Expr value = extend.getVarExprList().getExpr(source);
        if (!value.isVariable()) {
          return null;
        }
        source = value.asVar();
      }
    }
    return source;
  }

  private @Nullable Op under(Op1 op, Var score, boolean fed) {
    Op rows = inOrder(op.getSubOp(), score, fed);
    return rows == null ? null : op.copy(rows);
  }

  private @Nullable Op inOrder(OpSequence sequence, Var score, boolean fed) {
    for (int i = 0; i < sequence.size(); i++) {
      Op ordered = inOrder(sequence.get(i), score, fed || i > 0);
      if (ordered != null) {
        List<Op> steps = new ArrayList<>(sequence.getElements());
        steps.set(i, ordered);
        return steps.subList(i + 1, steps.size()).stream().allMatch(ScoreOrder::keepsOrder)
            ? sequence.copy(steps)
            : rowByRowAfter(steps, i);
      }
    }
    return null;
  }

  /** Tells whether an operator surely gives its rows in the order of its input. */
  private static boolean keepsOrder(Op op) {
    if (op instanceof OpFilter || op instanceof OpExtend || op instanceof OpPropFunc) {
      return keepsOrder(((Op1) op).getSubOp());
    } else if (op instanceof OpSequence sequence) {
      return sequence.getElements().stream().allMatch(ScoreOrder::keepsOrder);
    } else if (op instanceof OpTable table) {
      return table.isJoinIdentity();
    }
    return op instanceof OpBGP
        || op instanceof OpQuadPattern
        || op instanceof OpPath
        || op instanceof OpGraph
        || op instanceof OpUnion;
  }

  private Op rowByRowAfter(List<Op> steps, int ordered) {
    Op op = OpSequence.create().copy(steps.subList(0, ordered + 1));
    for (Op step : steps.subList(ordered + 1, steps.size())) {
      OpInOrder.Kind kind =
          step instanceof OpTable ? OpInOrder.Kind.STREAM_LEFT : OpInOrder.Kind.FOR_EACH_LEFT;
      op = new OpInOrder(kind, op, step, null, scope);
    }
    return op;
  }

  private @Nullable Op inOrder(Op2 op, Var score, boolean fed) {
    Op left = inOrder(op.getLeft(), score, fed);
    if (op instanceof OpJoin) {
      if (left != null) {
        return new OpInOrder(OpInOrder.Kind.STREAM_LEFT, left, op.getRight(), null, scope);
      }
      Op right = inOrder(op.getRight(), score, false);
      return right == null
          ? null
          : new OpInOrder(OpInOrder.Kind.STREAM_RIGHT, op.getLeft(), right, null, scope);
    }
    if (op instanceof OpUnion) {
      Op right = left == null || fed ? null : inOrder(op.getRight(), score, false);
      return left == null || right == null
          ? null
          : new OpInOrder(OpInOrder.Kind.MERGE, left, right, score, scope);
    }
    boolean streamsLeft =
        op instanceof OpConditional
            || op instanceof OpLeftJoin
            || op instanceof OpMinus
            || op instanceof OpLateral;
    return left != null && streamsLeft ? op.copy(left, op.getRight()) : null;
  }
}
