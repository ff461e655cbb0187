package org.specqp.query.algebra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.optimizer.reorder.ReorderTransformation;
import org.apache.jena.sparql.expr.Expr;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;
import org.specqp.rank.rules.Patterns;

/**
 * Orders plain triple patterns and their conditions, for input rows that bind some variables.
 *
 * <p>The dataset's own weights choose each next pattern, as they do in Jena. They tie often, and
 * then a pattern that the row narrows comes before one that would be scanned again for each row.
 */
final class PatternOrder {
  private static final Node SOME_TERM = NodeFactory.createURI(SQ.NS + "internal:term");

  private final List<Triple> waiting;
  private final List<Expr> pending;
  private final Set<Var> bound;
  private final ReorderTransformation weights;
  private final Predicate<Triple> isRare;

  /**
   * One pattern, with the conditions to check before it, and the equalities that then bind its
   * variables. The last step has no pattern.
   *
   * @param narrowed whether the row gives the pattern an end anyway
   */
  record Step(
      List<Expr> conditions, List<Equality> lookUps, boolean narrowed, @Nullable Triple pattern) {}

  /** The test tells whether a pattern has only a few matches. */
  PatternOrder(
      List<Triple> patterns,
      List<Expr> conditions,
      Set<Var> given,
      ReorderTransformation weights,
      Predicate<Triple> isRare) {
    this.waiting = new ArrayList<>(patterns);
    this.pending = new ArrayList<>(conditions);
    this.bound = new HashSet<>(given);
    this.weights = weights;
    this.isRare = isRare;
  }

  List<Step> steps() {
    List<Step> steps = new ArrayList<>();
    while (!waiting.isEmpty()) {
      List<Expr> decided = decidedBy(List.of());
      pending.removeAll(decided);
      Map<Var, Equality> equalities = new HashMap<>();
      for (Var variable : open(waiting)) {
        equalities.computeIfAbsent(variable, key -> Equality.of(pending, key, bound));
      }
      Triple next = waiting.size() == 1 ? waiting.get(0) : choose(equalities.keySet());
      List<Equality> lookUps =
          open(List.of(next)).stream().map(equalities::get).filter(Objects::nonNull).toList();
      steps.add(new Step(decided, lookUps, hasEndIn(next, bound), next));
      bound.addAll(Patterns.variables(List.of(next)));
      waiting.remove(next);
    }
    steps.add(new Step(pending, List.of(), false, null));
    return steps;
  }

  private Triple choose(Set<Var> equated) {
    Set<Var> known = SetUtils.union(bound, equated);
    List<Triple> candidates = new ArrayList<>(waiting);
    boolean adrift = waiting.stream().noneMatch(pattern -> hasEndIn(pattern, known));
    Predicate<Triple> startsWell =
        pattern ->
            !hasEndIn(pattern, bound)
                && (adrift || pattern.getSubject().isConcrete() || pattern.getObject().isConcrete())
                && isRare.test(pattern);
    if (adrift) {
      // With nothing to go by, the first condition is trusted to select, as Jena trusts it.
      int written = 1;
      while (written < waiting.size() && decidedBy(waiting.subList(0, written)).isEmpty()) {
        written++;
      }
      candidates.subList(written, candidates.size()).removeIf(startsWell.negate());
    }
    candidates.sort(
        Comparator.comparing((Triple pattern) -> !startsWell.test(pattern))
            .thenComparing(pattern -> !hasEndIn(pattern, bound))
            .thenComparing(pattern -> !hasEndIn(pattern, equated))
            .thenComparing(pattern -> decidedBy(List.of(pattern)).isEmpty()));
    BindingBuilder row = Binding.builder();
    known.forEach(variable -> row.add(variable, SOME_TERM));
    BasicPattern choices = BasicPattern.wrap(candidates);
    return weights
        .reorderIndexes(Substitute.substitute(choices, row.build()))
        .reorder(choices)
        .get(0);
  }

  private static boolean hasEndIn(Triple pattern, Set<Var> variables) {
    return variables.contains(pattern.getSubject()) || variables.contains(pattern.getObject());
  }

  private Set<Var> open(List<Triple> patterns) {
    Set<Var> open = new LinkedHashSet<>(Patterns.variables(patterns));
    open.removeAll(bound);
    return open;
  }

  /**
   * Returns the conditions that need no pattern after these. One like RAND() waits for them all.
   */
  private List<Expr> decidedBy(List<Triple> next) {
    Set<Var> later = open(waiting);
    later.removeAll(Patterns.variables(next));
    return pending.stream()
        .filter(
            condition ->
                Expressions.isStable(condition)
                    && Collections.disjoint(later, Expressions.variables(condition)))
        .toList();
  }
}
