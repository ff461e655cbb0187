package org.specqp.rules;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  /** Returns the pattern itself, and then its relaxations by falling weight. */
  public List<Alternative> alternatives(Triple pattern) {
    Alternative itself = new Alternative(List.of(pattern), 1, List.of());
    Map<List<Triple>, Alternative> best = new LinkedHashMap<>();
    best.put(itself.parts(), itself);
    List<Alternative> frontier = List.of(itself);
    for (int step = 0; step < maxSteps && !frontier.isEmpty(); step++) {
      Map<List<Triple>, Alternative> improved = new LinkedHashMap<>();
      for (Alternative source : frontier) {
        if (source.parts().size() == 1) {
          relax(source, best, improved);
        }
        if (best.size() > maxAlternatives) {
          throw new LimitExceededException(
              "The pattern %s has more than maxAlternatives, %s, alternatives. Lower maxSteps or raise maxAlternatives."
                  .formatted(FmtUtils.stringForTriple(pattern), maxAlternatives));
        }
      }
      frontier = List.copyOf(improved.values());
    }
    List<Alternative> sorted = new ArrayList<>(best.values());
    sorted.sort(Comparator.comparingDouble(alternative -> -alternative.weight()));
    return sorted;
  }

  private void relax(
      Alternative source,
      Map<List<Triple>, Alternative> best,
      Map<List<Triple>, Alternative> improved) {
    List<Var> variables = List.copyOf(Patterns.variables(source.parts()));
    rules.forEachRewrite(
        source.parts().get(0),
        (rule, rewritten) -> {
          tick.run();
          if (!Patterns.mentionAll(rewritten, variables)) {
            return;
          }
          List<Triple> parts =
              Patterns.hasHidden(rewritten) ? numberHiddenVariables(rewritten) : rewritten;
          double weight = source.weight() * rule.weight();
          Alternative known = best.get(parts);
          if (known == null || weight > known.weight()) {
            List<Rule> way = new ArrayList<>(source.rules());
            way.add(rule);
            Alternative found = new Alternative(parts, weight, way);
            best.put(parts, found);
            improved.put(parts, found);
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
