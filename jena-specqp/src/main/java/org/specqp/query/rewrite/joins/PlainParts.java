package org.specqp.query.rewrite.joins;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpTriple;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprTripleTerm;
import org.apache.jena.sparql.graph.NodeTransform;
import org.apache.jena.sparql.graph.NodeTransformLib;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;
import org.specqp.query.algebra.ExistsCall;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.query.exec.Prefilter;
import org.specqp.query.exec.RankedTable;
import org.specqp.query.rewrite.plain.ExpandPatterns;
import org.specqp.query.rewrite.plain.PushGraphIntoPatterns;
import org.specqp.rank.rules.Patterns;

/**
 * Plain patterns and conditions that every useful row satisfies, as one conjunction. Leaving any of
 * them out only selects more, so whatever is hard to reason about is left out.
 */
final class PlainParts {
  private final Context context;
  private final UnaryOperator<Op> planner;

  /** Triple patterns, paths and VALUES, each maybe in a GRAPH, and text searches and unions. */
  private final List<Op> atoms = new ArrayList<>();

  private final List<Expr> conditions = new ArrayList<>();

  /** Counts the scopes whose variables were renamed, over all copies. */
  private final AtomicInteger scopes;

  PlainParts(Context context, UnaryOperator<Op> planner) {
    this(context, planner, new AtomicInteger());
  }

  private PlainParts(Context context, UnaryOperator<Op> planner, AtomicInteger scopes) {
    this.context = context;
    this.planner = planner;
    this.scopes = scopes;
  }

  PlainParts none() {
    return new PlainParts(context, planner, scopes);
  }

  private PlainParts plus(PlainParts other) {
    PlainParts both = none();
    for (PlainParts parts : List.of(this, other)) {
      both.atoms.addAll(parts.atoms);
      both.conditions.addAll(parts.conditions);
    }
    return both;
  }

  /** Adds what the rows of an operator satisfy. */
  PlainParts plus(Op op) {
    if (op instanceof OpJoin join) {
      return plus(join.getLeft()).plus(join.getRight());
    } else if (op instanceof OpFilter filter) {
      return plus(filter.getSubOp()).plusConditions(filter);
    } else if (op instanceof OpProject select) {
      return plus(none().plus(select.getSubOp()).seenThrough(select.getVars()));
    } else if (op instanceof OpLeftJoin
        || op instanceof OpMinus
        || op instanceof OpExtend
        || op instanceof OpDistinctReduced
        || op instanceof OpOrder) {
      return plus(Operators.children(op).get(0));
    }
    PlainParts more = none();
    if (op instanceof OpBGP patterns) {
      patterns.getPattern().forEach(pattern -> more.atoms.add(new OpTriple(pattern).asBGP()));
    } else if (op instanceof OpGraph graph && graph.getSubOp() instanceof OpBGP patterns) {
      patterns
          .getPattern()
          .forEach(
              pattern ->
                  more.atoms.add(new OpGraph(graph.getNode(), new OpTriple(pattern).asBGP())));
    } else if (Prefilters.isTextSearch(op) || isPositive(op)) {
      more.atoms.add(op);
    }
    return plus(more);
  }

  /**
   * Tells whether its rows are the same on their own as they are under any outer row that agrees
   * with them.
   */
  private static boolean isPositive(Op op) {
    if (op instanceof OpPath path) {
      return path.getTriplePath().getSubject().isConcrete()
          || path.getTriplePath().getObject().isConcrete()
          || !Prefilters.mayHaveNoLength(path.getTriplePath().getPath());
    } else if (op instanceof OpTable) {
      return Variables.certain(op).equals(Variables.possible(op));
    } else if (op instanceof OpUnion || op instanceof OpJoin || op instanceof OpGraph) {
      return Operators.children(op).stream().allMatch(PlainParts::isPositive);
    }
    return op instanceof OpBGP;
  }

  /**
   * Adds a filter's conditions on variables that it is sure to find bound, and the patterns that it
   * wants to exist.
   */
  PlainParts plusConditions(OpFilter filter) {
    PlainParts more = none();
    Set<Var> certain = Variables.certain(filter.getSubOp());
    for (Expr condition : Expressions.conjuncts(filter.getExprs())) {
      Op wanted = wanted(condition);
      if (wanted != null) {
        more =
            more.plus(
                none()
                    .plus(PushGraphIntoPatterns.apply(ExpandPatterns.apply(wanted, context)))
                    .seenThrough(certain));
      } else if (Expressions.isStable(condition)
          && !Expressions.readsGraph(condition)
          && certain.containsAll(Expressions.variables(condition))) {
        more.conditions.add(condition);
      }
    }
    return plus(more);
  }

  /** Returns the pattern of an EXISTS, or the union for several of which one must hold. */
  private static @Nullable Op wanted(Expr condition) {
    if (condition instanceof E_LogicalOr either) {
      Op left = wanted(either.getArg1());
      Op right = wanted(either.getArg2());
      return left == null || right == null ? null : new OpUnion(left, right);
    }
    return condition instanceof ExistsCall exists ? exists.pattern() : null;
  }

  /**
   * Renames all other variables than these, which mean something else beyond a sub-select or an
   * EXISTS.
   */
  PlainParts seenThrough(Collection<Var> visible) {
    String scope = ARQConstants.allocVarMarker + "scope" + scopes.getAndIncrement() + ".";
    NodeTransform rename =
        term ->
            term instanceof Var variable && !visible.contains(variable)
                ? Var.alloc(scope + variable.getName())
                : term;
    PlainParts renamed = none();
    // Jena renames nothing inside a triple term.
    atoms.stream()
        .filter(atom -> !Prefilters.hasOpenTripleTerm(atom))
        .forEach(atom -> renamed.atoms.add(NodeTransformLib.transform(rename, atom)));
    conditions.stream()
        .filter(condition -> !Expressions.any(condition, ExprTripleTerm.class::isInstance))
        .forEach(condition -> renamed.conditions.add(condition.applyNodeTransform(rename)));
    return renamed;
  }

  /**
   * Adds a copy of each of a group's own patterns that every answer matches as written, if there is
   * a condition on its object alone.
   */
  private PlainParts plusOwnPatterns(RankedTable table) {
    PlainParts all = this;
    List<Triple> patterns = table.group().patterns();
    for (int i = 0; i < patterns.size() && !conditions.isEmpty(); i++) {
      Triple pattern = patterns.get(i);
      PlainParts copy = none();
      conditions.stream()
          .filter(condition -> Expressions.variables(condition).equals(Set.of(pattern.getObject())))
          .forEach(copy.conditions::add);
      // A pattern with a variable of its own is never dropped.
      if (!copy.conditions.isEmpty()
          && pattern.getSubject() instanceof Var subject
          && pattern.getPredicate().isURI()
          && !table.group().scope().scoreSettings().isBookkeeping(pattern.getPredicate())
          && patterns.stream()
                  .filter(each -> Patterns.variables(List.of(each)).contains(pattern.getObject()))
                  .count()
              == 1
          && table.group().alternatives().get(i).size() == 1) {
        Op atom = new OpTriple(pattern).asBGP();
        Node graph = table.graph();
        copy.atoms.add(graph == null ? atom : new OpGraph(graph, atom));
        all =
            all.plus(
                copy.seenThrough(
                    graph instanceof Var name ? List.of(subject, name) : List.of(subject)));
      }
    }
    return all;
  }

  /** Splits the parts into those that only the group's own variables link. */
  List<Prefilter> selectorsOf(RankedTable table) {
    List<Prefilter> prefilters = new ArrayList<>();
    PlainParts all = plusOwnPatterns(table);
    List<Op> waiting = new ArrayList<>(all.atoms);
    while (!waiting.isEmpty()) {
      List<Op> linked = new ArrayList<>(List.of(waiting.remove(0)));
      for (int reached = 0; reached < linked.size(); reached++) {
        Set<Var> own = Variables.possible(linked.get(reached));
        own.removeAll(table.columns());
        List<Op> next =
            waiting.stream()
                .filter(atom -> SetUtils.intersectionP(own, Variables.possible(atom)))
                .toList();
        linked.addAll(next);
        waiting.removeAll(next);
      }
      prefilters.addAll(new Prefilters(table, linked, all.conditions).of(planner));
    }
    return prefilters;
  }
}
