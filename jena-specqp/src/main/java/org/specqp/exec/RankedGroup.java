package org.specqp.exec;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.exec.QueryIterRankedGroup.Request;
import org.specqp.plan.Dropped;
import org.specqp.plan.Input;
import org.specqp.plan.Plan;
import org.specqp.rank.Counters;
import org.specqp.rank.ListCompiler;
import org.specqp.rank.Ranker;
import org.specqp.rank.Weighting;
import org.specqp.rank.Work;
import org.specqp.rules.Alternative;
import org.specqp.rules.Patterns;
import org.specqp.store.Budget;
import org.specqp.store.Store;
import org.specqp.store.TupleMap;

/**
 * The patterns that one {@code sq:score()} ranks, as written, during one execution. A group may run
 * many times, under OPTIONAL or GRAPH, and is relaxed once and tied to each graph once.
 */
public final class RankedGroup {
  private static final long LIST_BYTES = 200;

  private final QueryScope scope;
  private final List<Triple> patterns;
  private final List<Var> variables;
  private final Counters counters = new Counters();
  private final IdentityHashMap<Store, Compiled> compiled = new IdentityHashMap<>(4);
  private final GroupTrace trace = new GroupTrace();
  private @Nullable List<List<Alternative>> alternatives;

  /** The group's patterns as the inputs of a join in one graph. */
  public record Compiled(ListCompiler compiler, List<Input> inputs, Dropped dropped) {}

  RankedGroup(QueryScope scope, List<Triple> patterns) {
    this.scope = scope;
    this.patterns = patterns;
    this.variables = List.copyOf(Patterns.variables(patterns));
  }

  public QueryScope scope() {
    return scope;
  }

  public List<Triple> patterns() {
    return patterns;
  }

  public List<Var> variables() {
    return variables;
  }

  public Counters counters() {
    return counters;
  }

  public GroupTrace trace() {
    return trace;
  }

  /** Returns each pattern's alternatives. */
  public List<List<Alternative>> alternatives() {
    if (alternatives == null) {
      alternatives = patterns.stream().map(scope.relaxer()::alternatives).toList();
    }
    return alternatives;
  }

  private Compiled compile(Store store) {
    ListCompiler compiler =
        new ListCompiler(
            store,
            variables,
            new Weighting(scope.settings().normalize(), scope.settings().scoreShare()),
            counters,
            scope.budget());
    List<Input> inputs = new ArrayList<>();
    for (List<Alternative> ofPattern : alternatives()) {
      scope.budget().charge(LIST_BYTES * ofPattern.size());
      inputs.add(compiler.input(ofPattern));
    }
    return new Compiled(compiler, inputs, Dropped.none(inputs, scope.settings().maxDropped()));
  }

  /** Plans a run. A variable with one allowed value is fixed; any other set is a further input. */
  GroupRun start(
      Store store, Request request, Budget budget, BiFunction<Plan, Work, Ranker> operators) {
    long began = System.nanoTime();
    Compiled inGraph = compiled.computeIfAbsent(store, this::compile);
    List<Input> inputs = new ArrayList<>(inGraph.inputs());
    long[] start = TupleMap.unbound(variables.size());
    for (Map.Entry<Integer, Set<Node>> allowed : new TreeMap<>(request.allowed()).entrySet()) {
      long[] ids = allowed.getValue().stream().mapToLong(store.terms()::id).toArray();
      if (ids.length == 1) {
        start[allowed.getKey()] = ids[0];
      } else {
        inputs.add(inGraph.compiler().restriction(allowed.getKey(), ids));
      }
    }
    Plan plan =
        new Plan(
            scope.settings().mode(),
            inputs,
            start,
            request.limit(),
            inGraph.dropped(),
            scope.budget());
    GroupRun run =
        new GroupRun(this, inGraph, plan, operators.apply(plan, new Work(budget, counters)));
    trace.planned(store.isIndexed(), System.nanoTime() - began);
    return run;
  }
}
