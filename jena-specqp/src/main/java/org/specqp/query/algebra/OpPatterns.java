package org.specqp.query.algebra;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpQuadPattern;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterFilterExpr;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.engine.optimizer.reorder.ReorderLib;
import org.apache.jena.sparql.engine.optimizer.reorder.ReorderTransformation;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.specqp.query.exec.QueryIterRuns;
import org.specqp.query.exec.QueryScope;
import org.specqp.query.exec.ReadMeter;

/**
 * Plain triple patterns and their conditions. They are put in order only once it is known which
 * variables the input rows bind, and then the dataset's executor matches them one by one.
 */
public final class OpPatterns extends OpWrapper {
  /** A pattern with fewer matches is a good start. Finding that out reads as many triples. */
  private static final int RARE = 32;

  private final List<Triple> patterns;
  private final @Nullable Node graph;
  private final List<Expr> conditions;
  private final List<Var> variables;
  private final QueryScope scope;
  private final Map<Set<Var>, List<PatternOrder.Step>> orders = new HashMap<>(2);
  private final IdentityHashMap<Equality, TermLookUp> lookUps = new IdentityHashMap<>(0);
  private final Map<Triple, Boolean> rare = new HashMap<>(0);

  private OpPatterns(Op op, BasicPattern patterns, @Nullable Node graph, QueryScope scope) {
    super("patterns", op);
    this.patterns = patterns.getList();
    this.graph = graph;
    this.conditions =
        Expressions.conjuncts(op instanceof OpFilter filter ? filter.getExprs() : null);
    this.variables = List.copyOf(Variables.mentioned(op));
    this.scope = scope;
  }

  /** Returns null for anything but triple or quad patterns, with or without a filter. */
  public static @Nullable Op of(Op op, QueryScope scope) {
    Op rows = op instanceof OpFilter filter ? filter.getSubOp() : op;
    if (rows instanceof OpQuadPattern quads) {
      return new OpPatterns(op, quads.getBasicPattern(), quads.getGraphNode(), scope);
    }
    return rows instanceof OpBGP triples && !triples.getPattern().isEmpty()
        ? new OpPatterns(op, triples.getPattern(), null, scope)
        : null;
  }

  @Override
  Op around(Op other) {
    return Objects.requireNonNullElse(of(other, scope), other);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    if (patterns.size() == 1 && conditions.isEmpty()) {
      return match(patterns.get(0), input, execution);
    }
    return new QueryIterRuns<>(
        input,
        this::boundIn,
        (given, rows) -> run(given, rows, execution),
        scope.budget().part(),
        execution);
  }

  private Set<Var> boundIn(Binding row) {
    Set<Var> bound = new HashSet<>(variables);
    bound.removeIf(variable -> !row.contains(variable));
    return bound;
  }

  private QueryIterator run(Set<Var> given, QueryIterator input, ExecutionContext execution) {
    QueryIterator rows = input;
    for (PatternOrder.Step step : orders.computeIfAbsent(given, key -> order(key, execution))) {
      for (Expr condition : step.conditions()) {
        rows = new QueryIterFilterExpr(rows, condition, execution);
      }

      for (Equality equality : step.lookUps()) {
        // A second look-up multiplies the first.
        boolean few = step.narrowed() || !equality.equals(step.lookUps().get(0));
        rows =
            lookUps
                .computeIfAbsent(equality, key -> new TermLookUp(key, true, few, scope))
                .apply(rows, execution);
      }
      Triple pattern = step.pattern();
      rows = pattern == null ? rows : match(pattern, rows, execution);
    }
    return rows;
  }

  private List<PatternOrder.Step> order(Set<Var> given, ExecutionContext execution) {
    ReorderTransformation own =
        execution.getDataset() instanceof DatasetGraphTDB tdb ? tdb.getReorderTransform() : null;
    return new PatternOrder(
            patterns,
            conditions,
            given,
            own == null ? ReorderLib.fixed() : own,
            pattern -> rare.computeIfAbsent(pattern, key -> isRare(key, execution)))
        .steps();
  }

  private boolean isRare(Triple pattern, ExecutionContext execution) {
    QueryIterator rows = OpPerRow.execute(alone(pattern), BindingFactory.empty(), execution);
    try {
      return Iter.count(Iter.limit(rows, RARE)) < RARE;
    } finally {
      rows.close();
    }
  }

  private QueryIterator match(Triple pattern, QueryIterator rows, ExecutionContext execution) {
    ReadMeter meter = scope.meter();
    return meter.charging(
        1, QC.execute(alone(pattern), meter.charging(ReadMeter.LOOK_UP, rows), execution));
  }

  private Op alone(Triple pattern) {
    BasicPattern one = BasicPattern.wrap(List.of(pattern));
    return graph == null ? new OpBGP(one) : new OpQuadPattern(graph, one);
  }
}
