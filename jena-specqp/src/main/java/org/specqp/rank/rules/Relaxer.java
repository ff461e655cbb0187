package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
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
    return rules.remembered(
        new RuleSet.Search(pattern, maxSteps, maxAlternatives), () -> search(pattern));
  }

  private List<Alternative> search(Triple pattern) {
    Alternative itself = new Alternative(List.of(pattern), 1, List.of());
    Map<Key, Alternative> best = new LinkedHashMap<>();
    best.put(Key.of(itself), itself);
    List<Alternative> frontier = List.of(itself);
    for (int step = 0; step < maxSteps && !frontier.isEmpty(); step++) {

      boolean isLast = step == maxSteps - 1;
      Map<Key, Alternative> improved = new LinkedHashMap<>();
      for (Alternative source : frontier) {
        relax(
            source,
            found -> {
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
        requireFew(pattern, best.values());
      }
      frontier = List.copyOf(improved.values());
    }
    List<Alternative> sorted = new ArrayList<>(best.values());
    sorted.sort((left, right) -> Double.compare(right.weight(), left.weight()));
    return Collections.unmodifiableList(sorted);
  }

  private void requireFew(Triple pattern, Collection<Alternative> found) {
    if (found.size() > maxAlternatives
        && found.stream().filter(alternative -> alternative.near() == null).count()
            > maxAlternatives) {
      throw new LimitExceededException(
          "The pattern %s has more than maxAlternatives, %s, alternatives. Lower maxSteps or raise maxAlternatives."
              .formatted(FmtUtils.stringForTriple(pattern), maxAlternatives));
    }
  }

  private void relax(Alternative source, Consumer<Alternative> action) {
    Triple pattern = source.parts().get(0);
    List<Var> variables = List.copyOf(Patterns.variables(source.parts()));
    rules.forEachCandidate(
        pattern,
        rule -> {
          tick.run();
          for (Rule.Rewrite result : rule.rewrite(pattern)) {
            List<Triple> parts = result.parts();
            if (Patterns.mentionAll(parts, variables, result.bound().keySet())) {
              List<Rule> way = new ArrayList<>(source.rules());
              way.add(rule);
              action.accept(
                  new Alternative(
                      Patterns.hasHidden(parts) ? numberHiddenVariables(parts) : parts,
                      source.weight() * rule.weight(),
                      way,
                      result.bound()));
            }
          }
        });
  }

  /** Names hidden variables by their order, so that equal alternatives are equal. */
  private static List<Triple> numberHiddenVariables(List<Triple> parts) {
    Map<Node, Node> names = new HashMap<>();
    List<Triple> numbered = new ArrayList<>(parts.size());
    for (Triple part : parts) {
      numbered.add(
          Triple.create(
              number(part.getSubject(), names),
              number(part.getPredicate(), names),
              number(part.getObject(), names)));
    }
    return numbered;
  }

  private static Node number(Node term, Map<Node, Node> names) {
    if (!Patterns.isHidden(term)) {
      return term;
    }
    Node name = Patterns.hidden(names.size());
    return names.computeIfAbsent(term, key -> name);
  }
}
