package org.specqp.query.rewrite.joins;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_GreaterThan;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_OneOrMore1;
import org.apache.jena.sparql.path.P_OneOrMoreN;
import org.apache.jena.sparql.path.P_Path1;
import org.apache.jena.sparql.path.P_Path2;
import org.apache.jena.sparql.path.Path;
import org.apache.jena.sparql.pfunction.PropFuncArg;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.StoredForms;
import org.specqp.query.algebra.Equality;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.Operators;
import org.specqp.query.algebra.Variables;
import org.specqp.query.exec.Prefilter;
import org.specqp.query.exec.RankedTable;
import org.specqp.query.rewrite.plain.AllowedValues;
import org.specqp.query.rewrite.plain.BindJoinSafety;
import org.specqp.query.rewrite.plain.MergePatterns;
import org.specqp.rank.list.Range;
import org.specqp.rank.rules.Patterns;
import org.specqp.store.Axis;

/**
 * Turns linked plain parts into prefilters: for the index if they are triple patterns, and for Jena
 * otherwise.
 */
final class Prefilters {
  private static final String TEXT_QUERY = "http://jena.apache.org/text#query";

  /** Covers a number that is compared as a float, and a date that has no zone. */
  private static final double NUMBER_SLACK = 1e-6;

  private static final double DATE_SLACK = 2 * 86_400;

  private final RankedTable table;
  private final List<Op> atoms;
  private final Set<Var> bound = new LinkedHashSet<>();
  private final List<Expr> conditions;

  Prefilters(RankedTable table, List<Op> atoms, List<Expr> all) {
    this.table = table;
    this.atoms = atoms;
    atoms.forEach(atom -> bound.addAll(Variables.certain(atom)));
    this.conditions =
        all.stream()
            .filter(
                condition ->
                    bound.containsAll(Expressions.variables(condition))
                        && !table.columns().containsAll(Expressions.variables(condition)))
            .toList();
  }

  List<Prefilter> of(UnaryOperator<Op> planner) {
    List<Var> shared = table.group().variables().stream().filter(bound::contains).toList();
    if (shared.isEmpty() || (atoms.size() == 1 && atoms.get(0) instanceof OpTable)) {
      return List.of();
    }
    if (atoms.stream().anyMatch(Prefilters::isTextSearch)) {
      return atoms.stream()
          .filter(Prefilters::isTextSearch)
          .flatMap(search -> ofText((OpPropFunc) search, shared))
          .toList();
    }
    Map<Var, Set<Node>> values = AllowedValues.ofConditions(new ExprList(conditions));
    // Patterns with nothing fixed seldom select, and a chain of them is costly for the join to
    // check.
    boolean open =
        atoms.size() > 1
            && atoms.stream().noneMatch(Prefilters::isAnchored)
            && ranges().isEmpty()
            && values.isEmpty();
    List<Prefilter> prefilters = new ArrayList<>();
    Prefilter.Triples triples = open ? null : forIndex(shared, values);
    if (triples != null) {
      prefilters.add(triples);
    }
    if (triples == null
        || conditions.stream().anyMatch(condition -> !isServed(condition, triples))) {
      Op part = Operators.filter(conditions, MergePatterns.apply(joined()));
      Supplier<Op> plan = new Memo(() -> planner.apply(part));
      prefilters.add(
          new Prefilter.Rows(
              shared.get(0),
              quota -> plan.get(),
              BindJoinSafety.starts(part),
              table.group().scope()));
    }
    return prefilters;
  }

  /** Few prefilters ever run, so they are planned only then. */
  private static final class Memo implements Supplier<Op> {
    private final Supplier<Op> plan;
    private @Nullable Op planned;

    Memo(Supplier<Op> plan) {
      this.plan = plan;
    }

    @Override
    public Op get() {
      planned = planned == null ? plan.get() : planned;
      return planned;
    }
  }

  private Prefilter.@Nullable Triples forIndex(List<Var> shared, Map<Var, Set<Node>> allowed) {
    List<Triple> patterns = new ArrayList<>();
    Map<Var, Set<Node>> values = allowed;
    for (Op atom : atoms) {
      Node graph = atom instanceof OpGraph named ? named.getNode() : null;
      Op inner = atom instanceof OpGraph named ? named.getSubOp() : atom;
      if (inner instanceof OpBGP one
          && Objects.equals(graph, table.graph())
          && one.getPattern().get(0).getPredicate().isURI()
          && !hasOpenTripleTerm(inner)) {
        patterns.addAll(one.getPattern().getList());
      } else if (atom instanceof OpTable) {
        values = AllowedValues.both(values, AllowedValues.ofTable(atom));
      } else {
        return null;
      }
    }
    Set<Var> variables = Patterns.variables(patterns);
    // Jena joins on terms, and a literal may be read back with another id. A subject is no literal.
    List<Triple> all = Stream.concat(patterns.stream(), table.group().patterns().stream()).toList();
    for (Var variable : variables) {
      boolean joins =
          shared.contains(variable)
              || patterns.stream()
                      .filter(pattern -> Patterns.terms(pattern).contains(variable))
                      .count()
                  > 1;
      if (joins && all.stream().noneMatch(pattern -> pattern.getSubject().equals(variable))) {
        return null;
      }
    }
    Map<Var, Set<Node>> iris = new HashMap<>(values);
    iris.entrySet()
        .removeIf(
            entry ->
                !variables.contains(entry.getKey())
                    || entry.getValue().stream().anyMatch(StoredForms::varies));
    return Collections.disjoint(variables, shared)
        ? null
        : new Prefilter.Triples(patterns, iris, ranges());
  }

  private static boolean isServed(Expr condition, Prefilter.Triples triples) {
    return range(condition) != null
        || triples.values().keySet().stream()
            .map(variable -> Equality.of(List.of(condition), variable, Set.of()))
            .anyMatch(equality -> equality != null && equality.isConstant());
  }

  private Map<Var, Range> ranges() {
    Map<Var, Range> ranges = new HashMap<>();
    for (Expr condition : conditions) {
      Range range = range(condition);
      if (range != null) {
        ranges.merge(Expressions.variables(condition).iterator().next(), range, Range::within);
      }
    }
    return ranges;
  }

  /**
   * Returns a range that holds all that passes a comparison of a variable with a number or a date.
   */
  private static @Nullable Range range(Expr condition) {
    int sign =
        condition instanceof E_GreaterThan || condition instanceof E_GreaterThanOrEqual
            ? 1
            : condition instanceof E_LessThan || condition instanceof E_LessThanOrEqual ? -1 : 0;
    if (sign == 0 && !(condition instanceof E_Equals)) {
      return null;
    }
    ExprFunction2 comparison = (ExprFunction2) condition;
    boolean turned = comparison.getArg1().isConstant();
    Expr limit = comparison.getArg(turned ? 1 : 2);
    if (!comparison.getArg(turned ? 2 : 1).isVariable() || !limit.isConstant()) {
      return null;
    }
    // Jena also compares a dateTime with years and months, which are on no axis with it.
    NodeValue value = limit.getConstant();
    Axis axis = value.isNumber() ? Axis.NUMBER : Axis.TIME;
    double position =
        value.isNumber() || value.isDate() ? axis.position(value.asNode()) : Double.NaN;
    if (Double.isNaN(position)) {
      return null;
    }
    double slack =
        axis == Axis.NUMBER ? NUMBER_SLACK * Math.abs(position) + Float.MIN_NORMAL : DATE_SLACK;
    int side = turned ? -sign : sign;
    return new Range(
        axis,
        side < 0 ? Double.NEGATIVE_INFINITY : position - slack,
        side > 0 ? Double.POSITIVE_INFINITY : position + slack);
  }

  /** Starts from what is fixed, and goes on by what is linked to that. */
  private Op joined() {
    List<Op> waiting = new ArrayList<>(atoms);
    waiting.sort(
        Comparator.comparing((Op atom) -> !isAnchored(atom))
            .thenComparing(
                atom ->
                    conditions.stream()
                        .noneMatch(
                            condition ->
                                Variables.certain(atom)
                                    .containsAll(Expressions.variables(condition)))));
    Op joined = waiting.remove(0);
    while (!waiting.isEmpty()) {
      Set<Var> known = Variables.possible(joined);
      Op next =
          waiting.stream()
              .filter(atom -> SetUtils.intersectionP(known, Variables.possible(atom)))
              .findFirst()
              .orElse(waiting.get(0));
      waiting.remove(next);
      joined = OpJoin.create(joined, next);
    }
    return joined;
  }

  private static boolean isAnchored(Op atom) {
    return Operators.any(
        atom,
        part ->
            part instanceof OpTable
                || (part instanceof OpPath path
                    && (path.getTriplePath().getSubject().isConcrete()
                        || path.getTriplePath().getObject().isConcrete()))
                || (part instanceof OpBGP patterns
                    && patterns.getPattern().getList().stream()
                        .anyMatch(
                            pattern ->
                                pattern.getSubject().isConcrete()
                                    || pattern.getObject().isConcrete())));
  }

  static boolean isTextSearch(Op op) {
    return op instanceof OpPropFunc call && call.getProperty().hasURI(TEXT_QUERY);
  }

  /**
   * A search's own limit counts for each subject that it is given, so the prefilter has to set its
   * own.
   */
  private Stream<Prefilter> ofText(OpPropFunc search, List<Var> shared) {
    List<Node> subjects = terms(search.getSubjectArgs());
    List<Node> arguments = terms(search.getObjectArgs());
    int text = (int) arguments.stream().takeWhile(Node::isURI).count();
    if (subjects.isEmpty()
        || !shared.contains(subjects.get(0))
        || text == arguments.size()
        || !arguments.stream().allMatch(Node::isConcrete)) {
      return Stream.of();
    }
    return Stream.of(
        new Prefilter.Rows(
            (Var) subjects.get(0),
            quota -> {
              List<Node> limited = new ArrayList<>(arguments.subList(0, text + 1));
              limited.add(NodeFactoryExtra.intToNode((int) Math.min(quota, Integer.MAX_VALUE)));
              arguments.stream()
                  .skip(text + 1L)
                  .filter(
                      option ->
                          option.isLiteral() && option.getLiteralLexicalForm().startsWith("lang:"))
                  .forEach(limited::add);
              return new OpPropFunc(
                  search.getProperty(),
                  new PropFuncArg(subjects.get(0)),
                  new PropFuncArg(limited),
                  OpTable.unit());
            },
            List.of(),
            table.group().scope()));
  }

  private static List<Node> terms(PropFuncArg argument) {
    return argument.isList() ? argument.getArgList() : List.of(argument.getArg());
  }

  static boolean hasOpenTripleTerm(Op atom) {
    return Operators.any(
        atom,
        part ->
            part instanceof OpBGP patterns
                && patterns.getPattern().getList().stream()
                    .flatMap(pattern -> Patterns.terms(pattern).stream())
                    .anyMatch(term -> term.isTripleTerm() && !term.isConcrete()));
  }

  static boolean mayHaveNoLength(Path path) {
    if (path instanceof P_Path2 two) {
      return mayHaveNoLength(two.getLeft()) || mayHaveNoLength(two.getRight());
    }
    return path instanceof P_Path1 one
        && (!(one instanceof P_Inverse
                || one instanceof P_OneOrMore1
                || one instanceof P_OneOrMoreN)
            || mayHaveNoLength(one.getSubPath()));
  }
}
