package org.specqp.query.rewrite.joins;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpConditional;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprVar;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.Equality;
import org.specqp.query.algebra.ExistsCall;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.OpFeedOrHold;
import org.specqp.query.algebra.OpLookUp;
import org.specqp.query.algebra.OpOncePerKey;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.query.exec.QueryScope;
import org.specqp.query.rewrite.plain.BindJoinSafety;

/**
 * Gives the rows of a join's left side to its right side as input, wherever that changes no row.
 *
 * <pre>
 * (join A B)        →  (sequence A B)
 * (leftjoin A B c)  →  (conditional A (filter c B))
 * </pre>
 *
 * <p>An equality between the sides gives its values too. Whether feeding is also cheap shows only
 * as it runs, so a plain right side can still be run whole and held.
 */
public final class FeedJoins {
  private final QueryScope scope;

  private FeedJoins(QueryScope scope) {
    this.scope = scope;
  }

  /** An operator that has an input may itself be run for many rows, as an EXISTS is. */
  public static Op apply(Op op, boolean hasInput, QueryScope scope) {
    FeedJoins joins = new FeedJoins(scope);
    return hasInput ? joins.fed(op, Set.of()) : joins.feed(op, Set.of());
  }

  /** Takes the variables that a join has put into the operator's input. */
  private Op feed(Op op, Set<Var> given) {
    if (op instanceof OpPath path) {
      return guarded(path, given);
    } else if (op instanceof OpFilter filter && filter.getSubOp() instanceof OpJoin join) {
      return Operators.filter(
          Operators.expressions(filter), join(join, Operators.expressions(filter), given));
    } else if (op instanceof OpJoin || op instanceof OpLeftJoin) {
      return join((Op2) op, Operators.expressions(op), given);
    }
    Set<Var> seen =
        op instanceof OpProject select
            ? SetUtils.intersection(given, Set.copyOf(select.getVars()))
            : given;
    return Operators.map(op, child -> feed(child, seen));
  }

  /** Takes the conditions that each pair of rows will have to pass. */
  private Op join(Op2 join, List<Expr> conditions, Set<Var> given) {
    Op left = join.getLeft();
    Op right = join.getRight();
    if (join instanceof OpJoin
        && right instanceof OpTable
        && !Operators.ranks(left)
        && !Operators.dependsOnItsPlace(left)
        && !(left instanceof OpTable)
        && BindJoinSafety.isSafe(left, SetUtils.union(given, Variables.possible(right)))) {
      return join((Op2) OpJoin.create(right, left), conditions, given);
    }
    Set<Var> both = SetUtils.union(given, Variables.possible(left));
    Equality link = link(join, conditions);
    if (link != null) {
      Op lookUp =
          new OpLookUp(
              link,
              SetUtils.intersectionP(Variables.certain(left), Variables.certain(right)),
              scope);
      Set<Var> more = SetUtils.union(both, Set.of(link.variable()));
      if (BindJoinSafety.isSafe(right, more)) {
        return fedJoin(join, feed(left, given), List.of(lookUp, fed(right, more)));
      } else if (join instanceof OpJoin && !BindJoinSafety.isSafe(right, both)) {
        return join.copy(sequence(List.of(feed(left, given), lookUp)), feed(right, given));
      }
    }
    if (BindJoinSafety.isSafe(right, both)) {
      return fedJoin(join, feed(left, given), List.of(fed(right, both)));
    }
    Set<Var> keys = BindJoinSafety.isBlind(right, both) ? keysToRunBy(join) : Set.of();
    return join.copy(
        feed(left, given),
        keys.isEmpty() ? feed(right, given) : new OpOncePerKey(feed(right, both), keys));
  }

  private static Op fedJoin(Op2 join, Op left, List<Op> right) {
    return join instanceof OpLeftJoin optional
        ? new OpConditional(
            left, Operators.filter(Expressions.conjuncts(optional.getExprs()), sequence(right)))
        : sequence(Stream.concat(Stream.of(left), right.stream()).toList());
  }

  private static Op sequence(List<Op> steps) {
    return steps.size() == 1 ? steps.get(0) : OpSequence.create().copy(steps);
  }

  /** Returns an equality by which a left row tells a variable that only the right side binds. */
  private static @Nullable Equality link(Op2 join, List<Expr> conditions) {
    if (conditions.isEmpty() || Operators.dependsOnItsPlace(join.getRight())) {
      return null;
    }
    Set<Var> left = Variables.possible(join.getLeft());
    Set<Var> known =
        SetUtils.union(
            Variables.certain(join.getLeft()),
            SetUtils.difference(left, Variables.possible(join.getRight())));
    return Variables.certain(join.getRight()).stream()
        .filter(variable -> !left.contains(variable))
        .map(variable -> Equality.of(conditions, variable, known))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /**
   * Returns the variables by which an unstable right side can be run in pieces that share no row. A
   * ranked side of a join does better to run once, best first.
   */
  private static Set<Var> keysToRunBy(Op2 join) {
    Op right = join.getRight();
    if (Operators.needsItsInput(right)) {
      return SetUtils.intersection(Variables.possible(join.getLeft()), Variables.mentioned(right));
    }
    return join instanceof OpJoin && Operators.ranks(right)
        ? Set.of()
        : boundWhereUnstable(right, Variables.certain(join.getLeft()));
  }

  /** Returns those of some variables that every row has on which an unstable function is called. */
  private static Set<Var> boundWhereUnstable(Op op, Set<Var> variables) {
    if (Operators.isStable(op)) {
      return variables;
    }
    boolean calls = !Operators.expressions(op).stream().allMatch(Expressions::isStable);
    Set<Var> bound =
        calls || op instanceof OpProject
            ? SetUtils.intersection(variables, Variables.certain(op))
            : variables;
    for (Op child : Operators.children(op)) {
      bound = boundWhereUnstable(child, bound);
    }
    return bound;
  }

  /** Plans a part that gets many rows. One triple pattern reads no more than it gives. */
  private Op fed(Op part, Set<Var> given) {
    Op plan = feed(part, given);
    boolean onlyFed =
        (part instanceof OpBGP patterns && patterns.getPattern().size() == 1)
            || Operators.ranks(part)
            || Operators.dependsOnItsPlace(part)
            || Operators.any(part, each -> each instanceof OpPath path && mayStayAnywhere(path));
    return onlyFed
        ? plan
        : new OpFeedOrHold(
            plan, BindJoinSafety.starts(part), bound -> BindJoinSafety.isBlind(part, bound), scope);
  }

  private static boolean mayStayAnywhere(OpPath path) {
    TriplePath ends = path.getTriplePath();
    return ends.getSubject().isVariable()
        && ends.getObject().isVariable()
        && Prefilters.mayHaveNoLength(ends.getPath());
  }

  /**
   * A path of no length leads from any given term to itself, but between variables only from those
   * of the graph.
   */
  private static Op guarded(OpPath path, Set<Var> given) {
    if (path.getTriplePath().getSubject() instanceof Var from
        && path.getTriplePath().getObject() instanceof Var to
        && mayStayAnywhere(path)
        && (given.contains(from) || given.contains(to))) {
      Op asSubject =
          new OpBGP(
              BasicPattern.wrap(
                  List.of(Triple.create(from, Var.alloc(".predicate"), Var.alloc(".end")))));
      Op asObject =
          new OpBGP(
              BasicPattern.wrap(
                  List.of(Triple.create(Var.alloc(".end"), Var.alloc(".predicate"), from))));
      Expr moved = new E_LogicalNot(new E_SameTerm(new ExprVar(from), new ExprVar(to)));
      return Operators.filter(
          List.of(new E_LogicalOr(moved, ExistsCall.of(new OpUnion(asSubject, asObject)))), path);
    }
    return path;
  }
}
