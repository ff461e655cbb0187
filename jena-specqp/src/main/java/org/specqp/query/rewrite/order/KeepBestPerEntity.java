package org.specqp.query.rewrite.order;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpExt;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.OpBestFirst;
import org.specqp.query.algebra.OpEachGraph;
import org.specqp.query.algebra.OpFirstOfEach;
import org.specqp.query.algebra.OpHashJoin;
import org.specqp.query.algebra.OpMergeByScore;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.OpWrapper;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.query.exec.RankedTable;

/**
 * Tells a ranked group when only the best answer for each value of some variables can matter, so
 * that it does not enumerate the others.
 *
 * <pre>
 * (distinct (project (?x) (ranked (?x :p ?y) …)))  →  … (ranked (?x :p ?y) … best per ?x)
 * </pre>
 */
public final class KeepBestPerEntity {
  private KeepBestPerEntity() {}

  /**
   * What the operators above read of a row.
   *
   * @param exact the variables whose every value matters
   * @param highest those of which a higher value serves at least as well, if they follow a score
   */
  private record Reads(Set<Var> exact, Set<Var> highest) {
    Reads plus(Collection<Var> variables) {
      return new Reads(SetUtils.union(exact, Set.copyOf(variables)), highest);
    }

    Reads plus(@Nullable Monotone follows, Expr expression) {
      return follows != null && follows.rises()
          ? new Reads(exact, SetUtils.union(highest, Set.of(follows.source())))
          : plus(Expressions.variables(expression));
    }
  }

  public static Op apply(Op op) {
    return keep(op, null, Set.of());
  }

  /**
   * @param reads null if the number of rows matters
   * @param passed what the operators above read, of which a first-of-each keeps more than its keys
   */
  private static Op keep(Op op, @Nullable Reads reads, Set<Var> passed) {
    if (op instanceof OpRanked ranked) {
      return reads == null ? op : bestOnly(ranked, reads);
    }
    if (op instanceof OpDistinct distinct) {
      return distinct.copy(
          keep(distinct.getSubOp(), new Reads(Variables.possible(op), Set.of()), Set.of()));
    }
    if (op instanceof OpFirstOfEach first) {
      Reads own = new Reads(Set.copyOf(first.keys()), Set.of(Objects.requireNonNull(first.best())));
      // A SAMPLE reads more of the first row.
      return Operators.map(
          op, rows -> keep(rows, own.plus(SetUtils.difference(passed, own.highest)), Set.of()));
    }
    Reads below = reads == null ? null : through(op, reads);
    Set<Var> read = op instanceof OpExtend ? SetUtils.union(passed, readBy(op)) : Set.of();
    List<Op> children = Operators.children(op);
    return Operators.map(
        op,
        child -> keep(child, below == null ? null : forChild(op, children, child, below), read));
  }

  private static Set<Var> readBy(Op op) {
    Set<Var> read = new HashSet<>();
    Operators.expressions(op).forEach(expression -> read.addAll(Expressions.variables(expression)));
    return read;
  }

  private static @Nullable Reads through(Op op, Reads above) {
    Op plain =
        op instanceof OpBestFirst
                || op instanceof OpHashJoin
                || op instanceof OpMergeByScore
                || op instanceof OpEachGraph
            ? ((OpExt) op).effectiveOp()
            : op;
    Reads reads = above;
    if (!Operators.expressions(plain).stream().allMatch(Expressions::isStable)) {
      return null;
    } else if (plain instanceof OpFilter filter) {
      for (Expr condition : filter.getExprs()) {
        reads = reads.plus(Monotone.ofCondition(condition), condition);
      }
      return reads;
    } else if (plain instanceof OpOrder sort) {
      for (SortCondition key : sort.getConditions()) {
        reads = reads.plus(Monotone.of(key), key.getExpression());
      }
      return reads;
    } else if (plain instanceof OpExtend bind) {
      for (Var variable : bind.getVarExprList().getVars()) {
        Expr value = bind.getVarExprList().getExpr(variable);
        reads =
            reads.exact.contains(variable)
                ? reads.plus(Expressions.variables(value))
                : reads.highest.contains(variable) ? reads.plus(Monotone.of(value), value) : reads;
      }
      return reads;
    } else if (plain instanceof OpGraph graph) {
      return graph.getNode() instanceof Var name ? reads.plus(List.of(name)) : reads;
    }
    return plain instanceof OpProject || plain instanceof OpSequence || plain instanceof Op2
        ? reads.plus(readBy(plain))
        : null;
  }

  /** The other parts of a join read whatever they mention. */
  private static @Nullable Reads forChild(Op op, List<Op> children, Op child, Reads reads) {
    Op plain = op instanceof OpWrapper wrapper ? wrapper.effectiveOp() : op;
    if (plain instanceof OpUnion) {
      return reads;
    }
    if (plain instanceof Op2 binary && !(plain instanceof OpJoin) && binary.getRight() == child) {
      return null;
    }
    Reads all = reads;
    for (Op other : children) {
      if (other != child && Operators.dependsOnItsPlace(other)) {
        return null;
      }
      all = other == child ? all : all.plus(Variables.mentioned(other));
    }
    return all;
  }

  private static Op bestOnly(OpRanked ranked, Reads reads) {
    RankedTable table = ranked.table();
    Set<Var> keys = SetUtils.union(reads.exact, reads.highest);
    boolean readsAll =
        reads.exact.contains(table.score()) || (table.why() != null && keys.contains(table.why()));
    if (table.graph() instanceof Var name) {
      keys.add(name);
    }
    keys.retainAll(table.group().variables());
    if (readsAll || keys.size() == table.group().variables().size()) {
      return ranked;
    }
    return ranked
        .demanding(demand -> demand.bestOfEach(keys))
        .noting(
            () ->
                "only the best answer is made for each "
                    + table.group().variables().stream()
                        .filter(keys::contains)
                        .map(Var::toString)
                        .collect(Collectors.joining(" ", "(", ")")));
  }
}
