package org.specqp.query.exec;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.jspecify.annotations.Nullable;
import org.specqp.Mode;
import org.specqp.rank.join.Counters;
import org.specqp.rank.join.JoinContext;
import org.specqp.rank.join.Ranker;
import org.specqp.rank.list.ListCompiler;
import org.specqp.rank.list.Weighting;
import org.specqp.rank.plan.Dropped;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.JoinRequest;
import org.specqp.rank.plan.Plan;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Patterns;
import org.specqp.rank.rules.Relaxer;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/**
 * The patterns that one {@code sq:score()} ranks, as written, during one execution. A group may run
 * many times, under OPTIONAL or GRAPH, and is relaxed once and tied to each graph once.
 */
public final class RankedGroup {
  private final QueryScope scope;
  private final List<Triple> patterns;
  private final Map<Triple, Importance> importance;
  private final List<Var> variables;
  private final List<Triple> plain;
  private final Counters counters;
  private final IdentityHashMap<Store, Compiled> compiled = new IdentityHashMap<>(4);
  private final List<Compiled> everyCompiled;
  private final GroupTrace trace;
  private @Nullable List<List<Alternative>> alternatives;

  /** The group's patterns as the inputs of a join in one graph. */
  public record Compiled(
      ListCompiler compiler, List<CompiledPattern> patterns, List<Input> inputs, Dropped dropped) {}

  RankedGroup(QueryScope scope, Map<Triple, Importance> importance) {
    this.scope = scope;
    this.patterns = List.copyOf(importance.keySet());
    this.importance = importance;
    this.everyCompiled = new ArrayList<>(1);
    this.variables = List.copyOf(Patterns.variables(patterns));
    this.plain = List.of();
    this.counters = new Counters();
    this.trace = new GroupTrace();
  }

  private RankedGroup(RankedGroup written, List<Triple> plain) {
    this.scope = written.scope;
    this.patterns = written.patterns;
    this.importance = written.importance;
    this.everyCompiled = written.everyCompiled;
    this.variables =
        Stream.concat(written.variables.stream(), Patterns.variables(plain).stream())
            .distinct()
            .toList();
    this.plain = plain;
    this.counters = written.counters;
    this.trace = written.trace;
    this.alternatives = written.alternatives;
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

  Importance importance(Triple pattern) {
    return importance.getOrDefault(pattern, Importance.PLAIN);
  }

  /** Returns a bound on the scores of answers, whatever the data. */
  public double highestScore() {
    double rarest = 1 + scope.settings().rarity() * Math.log10((double) Long.MAX_VALUE);
    return scope.settings().normalize()
        ? importance.values().stream().mapToDouble(each -> each.times(rarest).boost()).sum()
        : Double.POSITIVE_INFINITY;
  }

  /** Returns the group in each of the graphs in which it has run. */
  public List<Compiled> compiled() {
    return everyCompiled;
  }

  /** Returns each pattern's alternatives. Those of a pattern with words depend on the graph too. */
  public List<List<Alternative>> alternatives() {
    if (alternatives == null) {
      // Unless scores are normalised, a family's weights say nothing about what it gives.
      Relaxer relaxer = scope.relaxer();
      alternatives =
          patterns.stream()
              .map(scope.settings().normalize() ? relaxer::inFamilies : relaxer::alternatives)
              .toList();
    }
    return alternatives;
  }

  private Compiled compile(Store store) {
    ListCompiler compiler =
        new ListCompiler(
            store,
            variables,
            new Weighting(
                scope.settings().normalize(),
                scope.settings().scoreShare(),
                scope.scoreSettings()::isBookkeeping),
            counters,
            scope.budget());
    List<CompiledPattern> ranked = CompiledPattern.all(this, compiler);
    List<Input> inputs = new ArrayList<>();
    BitSet required = new BitSet();
    for (CompiledPattern pattern : ranked) {
      required.set(inputs.size(), pattern.importance().required());
      inputs.add(pattern.input());
    }
    Dropped none = Dropped.none(List.copyOf(inputs), required, scope.settings().maxDropped());
    plain.forEach(pattern -> inputs.add(compiler.plain(pattern)));
    Compiled inGraph = new Compiled(compiler, ranked, inputs, none);
    everyCompiled.add(inGraph);
    return inGraph;
  }

  /** Plans a run. A variable with one allowed value is fixed; any other set is a further input. */
  GroupRun start(Store store, Demand demand, Budget budget, ExecutionContext execution) {
    long began = System.nanoTime();
    Compiled inGraph = compiled.computeIfAbsent(store, this::compile);
    List<Input> inputs = new ArrayList<>(inGraph.inputs());
    long[] start = Terms.unbound(variables.size());
    for (int slot = 0; slot < start.length; slot++) {
      Set<Node> allowed = demand.allowed().get(variables.get(slot));
      long[] ids = allowed == null ? null : allowed.stream().mapToLong(store.terms()::id).toArray();
      if (ids != null && ids.length == 1) {
        start[slot] = ids[0];
      } else if (ids != null) {
        inputs.add(inGraph.compiler().restriction(slot, ids));
      }
    }
    Mode mode = scope.settings().mode();
    // The paper's joins read every input in order, which a prefilter does not allow.
    for (Prefilter prefilter :
        mode == Mode.EXACT || mode == Mode.SPECULATIVE
            ? demand.prefilters()
            : List.<Prefilter>of()) {
      Input input = input(prefilter, inGraph.compiler(), budget, execution);
      if (input != null && input.countUnbound(start) > 0) {
        inputs.add(input);
      }
    }

    // A run ends at the first answer below its floor.
    boolean ordered = demand.order() != Demand.Order.ANY || demand.floor() > 0;
    JoinRequest request =
        new JoinRequest(
            demand.limit(),
            demand.floor(),
            slots(demand.bestPer()),
            slots(demand.totalsPer()),
            ordered,
            inGraph.dropped());
    Plan plan = new Plan(mode, inputs, start, request, scope.budget());
    GroupRun run =
        new GroupRun(this, inGraph, plan, new Ranker(plan, new JoinContext(budget, counters)));
    trace.planned(store.isIndexed(), System.nanoTime() - began);
    return run;
  }

  private @Nullable BitSet slots(@Nullable Set<Var> keys) {
    return keys == null
        ? null
        : keys.stream().mapToInt(variables::indexOf).collect(BitSet::new, BitSet::set, BitSet::or);
  }

  private @Nullable Input input(
      Prefilter prefilter, ListCompiler compiler, Budget budget, ExecutionContext execution) {
    if (prefilter instanceof Prefilter.Triples triples) {
      // A scan would read and sort all that the patterns match.
      return compiler.store().isIndexed()
          ? compiler.selection(triples.patterns(), triples.values(), triples.ranges())
          : null;
    }
    Prefilter.Rows rows = (Prefilter.Rows) prefilter;
    return compiler.selection(
        rows.variable(), new PrefilterValues(rows, compiler.store().terms(), execution), budget);
  }

  /**
   * Returns a group whose join also has plain patterns. They bind variables, and add nothing to the
   * score. Its work counts as this group's.
   */
  public RankedGroup joinedWith(List<Triple> more) {
    return new RankedGroup(this, Stream.concat(plain.stream(), more.stream()).toList());
  }

  /** Records, for the explanation, something that the plan does with this group. */
  public void note(Supplier<String> remark) {
    if (scope.isExplained()) {
      trace.notes.add(remark.get());
    }
  }
}
