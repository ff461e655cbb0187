package org.specqp.words;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.specqp.rules.Alternative;
import org.specqp.rules.Patterns;
import org.specqp.rules.Relaxer;
import org.specqp.rules.Rule;
import org.specqp.store.Budget;

/**
 * Finds the alternatives of a pattern with words, without listing every term that fits. Most terms
 * are alike to the rules, so a marker is relaxed in their stead. Only the fitting terms that a rule
 * could tell from the marker are relaxed one by one.
 */
final class WordRelaxer {
  private static final long ALTERNATIVE_BYTES = 400;

  private final Triple pattern;
  private final List<PatternWords> ends;
  private final Relaxer relaxer;
  private final Budget budget;
  private final Map<List<Object>, Choice> best = new LinkedHashMap<>();
  private final Set<Map<PatternWords, Fitting>> tried = new HashSet<>();
  private List<Alternative> general = List.of();

  /**
   * An alternative whose weight includes the fits of the terms that were chosen. At the other ends
   * it has the markers, unless a rule has lost them.
   */
  record Choice(Alternative alternative, Map<PatternWords, Fitting> chosen) {}

  WordRelaxer(Triple pattern, List<PatternWords> ends, Relaxer relaxer, Budget budget) {
    this.pattern = pattern;
    this.ends = ends;
    this.relaxer = relaxer;
    this.budget = budget;
  }

  /** Returns the pattern itself, and then its relaxations by falling weight. */
  List<Choice> choices() {
    relax(Map.of());
    List<Choice> sorted = new ArrayList<>(best.values());
    sorted.sort(Comparator.comparingDouble(choice -> -choice.alternative().weight()));
    return sorted;
  }

  private void relax(Map<PatternWords, Fitting> chosen) {
    Node[] terms = Patterns.terms(pattern).toArray(new Node[0]);
    Map<Node, Node> values = new HashMap<>();
    double fit = 1;
    for (PatternWords end : ends) {
      Fitting fitting = chosen.get(end);
      terms[end.position] = fitting == null ? end.marker : fitting.term();
      values.put(end.marker, terms[end.position]);
      fit *= fitting == null ? 1 : fitting.fit();
    }
    List<Alternative> found = relaxer.alternatives(Triple.create(terms[0], terms[1], terms[2]));
    Map<List<Object>, Double> covered = new HashMap<>();
    for (Alternative each : general) {
      covered.merge(key(each.replacing(values)), each.weight(), Math::max);
    }
    general = chosen.isEmpty() ? found : general;
    for (Alternative each : found) {
      if (each.weight() > covered.getOrDefault(key(each), -1.0)) {
        keep(new Choice(each.times(fit), chosen));
      }
    }
    if (relaxer.maxSteps() == 0 || relaxer.rules().size() == 0) {
      return;
    }
    for (PatternWords end : ends) {
      for (Fitting fitting : chosen.containsKey(end) ? List.<Fitting>of() : named(end, found)) {
        Map<PatternWords, Fitting> more = new HashMap<>(chosen);
        more.put(end, fitting);
        if (tried.add(more)) {
          budget.charge(ALTERNATIVE_BYTES);
          relax(more);
        }
      }
    }
  }

  private static List<Object> key(Alternative alternative) {
    Rule near = alternative.near();
    return List.of(alternative.parts(), alternative.bound(), near == null ? "" : near.scale());
  }

  /** An alternative that holds a chosen term has another divisor than one that does not. */
  private void keep(Choice choice) {
    List<Object> key = new ArrayList<>(key(choice.alternative()));
    for (PatternWords end : ends) {
      Fitting fitting = choice.chosen().get(end);
      key.add(fitting != null && choice.alternative().holds(fitting.term()) ? fitting.term() : "");
    }
    Choice known = best.get(key);
    if (known == null || known.alternative().weight() < choice.alternative().weight()) {
      budget.charge(known == null ? ALTERNATIVE_BYTES : 0);
      best.put(key, choice);
    }
  }

  /**
   * Returns the fitting terms that a rule names, or that a pattern has beside the marker: a rule
   * may ask for the same term twice. Their order is the same with an index and without.
   */
  private List<Fitting> named(PatternWords end, List<Alternative> alternatives) {
    Set<Fitting> named = new HashSet<>();
    Set<Node> beside = new HashSet<>();
    Set<Node> predicates = new HashSet<>();
    for (Alternative each : alternatives) {
      if (each.parts().size() == 1 && each.holds(end.marker)) {
        Triple part = each.parts().get(0);
        Patterns.terms(part).stream().filter(Node::isConcrete).forEach(beside::add);
        predicates.add(part.getPredicate().equals(end.marker) ? Node.ANY : part.getPredicate());
      }
    }
    for (Node predicate : predicates) {
      relaxer.rules().terms().askedFor(predicate).forEach(set -> named.addAll(end.among(set)));
    }
    named.addAll(end.scan(beside));
    return named.stream()
        .sorted(
            Comparator.comparingDouble((Fitting each) -> -each.fit())
                .thenComparing(each -> each.term().toString()))
        .toList();
  }
}
