package org.specqp.query.rewrite.joins;

import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpAssign;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.query.exec.RankedTable;
import org.specqp.query.rewrite.order.ScoreBounds;
import org.specqp.query.rewrite.plain.AllowedValues;
import org.specqp.query.rewrite.plain.BindJoinSafety;

/**
 * Tells each ranked group what the clauses around it can use: which values, down to which score,
 * and which plain parts its answers must agree with, so that the join can start from a selective
 * one. The clauses stay, so allowing too much is harmless.
 *
 * <pre>
 * (filter (= ?x :a) (ranked …))          →  (filter … (ranked … where ?x is :a))
 * (filter (> (* ?s 2) 3) (ranked ?s …))  →  (filter … (ranked ?s … down to 1.5))
 * (join (ranked ?x …) B)                 →  (join (ranked ?x … selected by B) B)
 * </pre>
 */
public final class PushDemandsIntoRankedGroups {
  private PushDemandsIntoRankedGroups() {}

  /** What every useful row satisfies. Leaving out a row that does not must change no other. */
  private record Useful(Map<Var, Set<Node>> values, ScoreBounds bounds, PlainParts parts) {
    Useful anything() {
      return new Useful(Map.of(), ScoreBounds.NONE, parts.none());
    }

    Useful passing(@Nullable ExprList conditions) {
      return new Useful(
          AllowedValues.both(values, AllowedValues.ofConditions(conditions)),
          bounds.plus(conditions),
          parts);
    }

    Useful joining(Op other) {
      return new Useful(AllowedValues.both(values, AllowedValues.ofTable(other)), bounds, parts);
    }

    Useful seenThrough(Collection<Var> visible) {
      return new Useful(
          only(values, visible), bounds.seenThrough(visible), parts.seenThrough(visible));
    }

    Useful with(ScoreBounds other) {
      return new Useful(values, other, parts);
    }

    Useful with(PlainParts other) {
      return new Useful(values, bounds, other);
    }
  }

  /** The planner is for the plain parts that Jena has to run. */
  public static Op apply(Op op, Context context, UnaryOperator<Op> planner) {
    return push(op, new Useful(Map.of(), ScoreBounds.NONE, new PlainParts(context, planner)));
  }

  private static Op push(Op op, Useful useful) {
    if (op instanceof OpRanked ranked) {
      return tell(ranked, useful);
    } else if (!Operators.ranks(op)) {
      return op;
    } else if (op instanceof OpJoin join) {
      Op left = join.getLeft();
      Op right = join.getRight();
      // A left side that feeds the right has given it its values already.
      boolean fed =
          !Operators.ranks(right) || BindJoinSafety.isSafe(right, Variables.possible(left));
      return join.copy(
          push(
              left,
              useful
                  .joining(right)
                  .with(Operators.ranks(left) ? useful.parts.plus(right) : useful.parts)),
          push(right, useful.joining(left).with(fed ? useful.parts : useful.parts.plus(left))));
    } else if (op instanceof Op2 binary && !(op instanceof OpUnion)) {
      ExprList own = op instanceof OpLeftJoin optional ? optional.getExprs() : null;
      return binary.copy(
          push(binary.getLeft(), useful), push(binary.getRight(), useful.anything().passing(own)));
    }
    Useful below = below(op, useful);
    return Operators.map(op, child -> push(child, below));
  }

  /** A LIMIT, for one, depends on the rows that are dropped later, and lets nothing through. */
  private static Useful below(Op op, Useful useful) {
    if (op instanceof OpFilter filter) {
      return useful.passing(filter.getExprs()).with(useful.parts.plusConditions(filter));
    } else if (op instanceof OpProject select) {
      return useful.seenThrough(select.getVars());
    } else if (op instanceof OpGroup group) {
      return useful.seenThrough(Variables.plainKeys(group)).with(useful.bounds.below(group));
    } else if (op instanceof OpExtend bind) {
      return useful.with(useful.bounds.below(bind));
    } else if (op instanceof OpGraph || op instanceof OpAssign) {
      // The plain parts are about another graph, or about values that LET has yet to compare.
      return useful.with(useful.parts.none());
    }
    return op instanceof OpUnion || op instanceof OpOrder || op instanceof OpDistinctReduced
        ? useful
        : useful.anything();
  }

  private static Op tell(OpRanked ranked, Useful useful) {
    RankedTable table = ranked.table();
    double floor = useful.bounds.floor(table.score());
    OpRanked told =
        ranked.demanding(
            demand ->
                demand
                    .allowing(only(useful.values, table.group().variables()))
                    .atLeast(floor)
                    .selectedBy(useful.parts.selectorsOf(table)));
    return floor == 0
        ? told
        : told.noting(
            () ->
                String.format(
                    Locale.ROOT,
                    "the join stops below the score %.3g, which a condition asks for",
                    floor));
  }

  private static Map<Var, Set<Node>> only(Map<Var, Set<Node>> values, Collection<Var> variables) {
    Map<Var, Set<Node>> kept = new HashMap<>(values);
    kept.keySet().retainAll(variables);
    return kept;
  }
}
