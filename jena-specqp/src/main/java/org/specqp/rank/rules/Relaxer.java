package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.util.FmtUtils;
import org.specqp.LimitExceededException;

/**
 * Finds a pattern's alternatives, a step at a time. Only what a step has improved is rewritten in
 * the next, and weights never exceed 1, so cycles end by themselves.
 *
 * @param tick is run for every rewrite, and may cancel the search by throwing
 */
public record Relaxer(RuleSet rules, int maxSteps, int maxAlternatives, Runnable tick) {
  /**
   * What makes two alternatives one. Those that a rule ends with are kept apart from the others.
   */
  private record Key(List<Triple> parts, Map<Var, Node> bound, Object form) {
    static Key of(Alternative alternative) {
      Rule near = alternative.near();
      return new Key(
          alternative.parts(),
          alternative.bound(),
          near == null ? alternative.form() : near.scale());
    }
  }

  /** Returns the pattern itself, and then its relaxations by falling weight. */
  public List<Alternative> alternatives(Triple pattern) {
    Alternative itself = new Alternative(List.of(pattern), 1, List.of());
    Map<Key, Alternative> best = new LinkedHashMap<>();
    best.put(Key.of(itself), itself);
    List<Alternative> suggestions = new ArrayList<>();
    List<Alternative> frontier = List.of(itself);
    for (int step = 0; step < maxSteps && !frontier.isEmpty(); step++) {

      boolean isLast = step == maxSteps - 1;
      Map<Key, Alternative> improved = new LinkedHashMap<>();
      for (Alternative source : frontier) {
        relax(
            source,
            found -> {
              // A single step reaches each of its hundreds of suggestions in one way.
              if (maxSteps == 1 && !found.bound().isEmpty()) {
                suggestions.add(found);
                return;
              }
              Key key = Key.of(found);
              Alternative known = best.putIfAbsent(key, found);
              if (known == null || found.weight() > known.weight()) {
                if (known != null) {
                  best.put(key, found);
                }
                if (!isLast && found.parts().size() == 1 && found.form() == Rule.Form.PLAIN) {
                  improved.put(key, found);
                }
              }
            });
        requireFew(pattern, best.values(), maxAlternatives - suggestions.size());
      }
      frontier = List.copyOf(improved.values());
    }
    List<Alternative> sorted = new ArrayList<>(best.values());
    sorted.addAll(suggestions);
    sorted.sort((left, right) -> Double.compare(right.weight(), left.weight()));
    return Collections.unmodifiableList(sorted);
  }

  private void requireFew(Triple pattern, Collection<Alternative> found, int most) {
    if (found.size() > most
        && found.stream().filter(alternative -> alternative.near() == null).count() > most) {
      throw new LimitExceededException(
          "The pattern %s has more than maxAlternatives, %s, alternatives. Lower maxSteps or raise maxAlternatives."
              .formatted(FmtUtils.stringForTriple(pattern), maxAlternatives));
    }
  }

  private void relax(Alternative source, Consumer<Alternative> action) {
    List<Node> terms = Patterns.terms(source.parts().get(0));
    List<Var> variables = List.copyOf(Patterns.variables(source.parts()));
    rules.forEachCandidate(
        terms,
        rule -> {
          tick.run();
          rule.apply(source, terms, variables, action);
        });
  }
}
