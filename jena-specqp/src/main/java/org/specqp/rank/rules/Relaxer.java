package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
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
      Alternative.Family family = alternative.family();
      return new Key(
          alternative.parts(),
          alternative.bound(),
          family != null ? family.suggestions() : near != null ? near.scale() : alternative.form());
    }
  }

  /** Returns the pattern itself, and then its relaxations by falling weight. */
  public List<Alternative> alternatives(Triple pattern) {
    return List.copyOf(oneByOne(inFamilies(pattern)).keySet());
  }

  /**
   * Returns some alternatives with each family replaced by its members, each once and by falling
   * weight, and for each the position that it came from.
   */
  public static Map<Alternative, Integer> oneByOne(List<Alternative> some) {
    Set<Key> seen = new HashSet<>();
    Map<Alternative, Integer> all = new LinkedHashMap<>();
    IntStream.range(0, some.size())
        .boxed()
        .flatMap(at -> some.get(at).members().map(member -> Map.entry(member, at)))
        .sorted(Comparator.comparingDouble(entry -> -entry.getKey().weight()))
        .filter(entry -> seen.add(Key.of(entry.getKey())))
        .forEachOrdered(entry -> all.put(entry.getKey(), entry.getValue()));
    return all;
  }

  /** Returns the {@link #alternatives}, with the suggestions in families. */
  public List<Alternative> inFamilies(Triple pattern) {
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
                if (!isLast && found.parts().size() == 1 && key.form == Rule.Form.PLAIN) {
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
    long most = 0;
    for (Alternative each : found) {
      most += each.family() == null ? 1 : each.family().suggestions().size();
    }
    if (most > maxAlternatives
        && oneByOne(List.copyOf(found)).keySet().stream()
                .filter(each -> each.near() == null)
                .count()
            > maxAlternatives) {
      throw new LimitExceededException(
          "The pattern %s has more than maxAlternatives, %s, alternatives. Lower maxSteps or raise maxAlternatives."
              .formatted(FmtUtils.stringForTriple(pattern), maxAlternatives));
    }
  }

  private void relax(Alternative source, Consumer<Alternative> action) {
    List<Var> variables = List.copyOf(Patterns.variables(source.parts()));
    rules.forEachCandidate(
        source.parts().get(0),
        rule -> {
          tick.run();
          rule.apply(source, variables, action);
        },
        all -> action.accept(Alternative.of(new Alternative.Family(all, source, 1))));
  }
}
