package org.specqp.rank.words;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Patterns;
import org.specqp.rank.rules.Relaxer;
import org.specqp.rank.rules.Rule;
import org.specqp.store.words.Fits;
import org.specqp.store.words.Fitting;
import org.specqp.util.Budget;

/**
 * Finds the alternatives of a pattern with words, without listing every term that fits. Most terms
 * are alike to the rules, so a marker is relaxed in their stead. Only the fitting terms that a rule
 * could tell from the marker are relaxed one by one, by falling fit.
 */
final class WordRelaxer {
  private static final long ALTERNATIVE_BYTES = 400;

  private final Triple pattern;
  private final List<PatternWords> ends;
  private final Relaxer relaxer;
  private final Budget budget;
  private final Map<List<Object>, Choice> best = new LinkedHashMap<>();
  private final Set<Map<PatternWords, Fitting>> tried = new HashSet<>();
  private final PriorityQueue<Waiting> waiting =
      new PriorityQueue<>(
          Comparator.comparingDouble((Waiting each) -> -each.fit())
              .thenComparingLong(each -> each.terms().term(each.rank())));
  private List<Alternative> general = List.of();

  /**
   * An alternative whose weight includes the fits of the terms that were chosen. At the other ends
   * it has the markers, unless a rule has lost them.
   */
  record Choice(Alternative alternative, Map<PatternWords, Fitting> chosen) {}

  /** The terms that are left for one end, from a rank on, beside those chosen for the other. */
  private record Waiting(
      Map<PatternWords, Fitting> chosen, PatternWords end, Fits terms, int rank) {
    double fit() {
      return chosen.values().stream()
          .mapToDouble(Fitting::fit)
          .reduce(terms.fit(rank), (a, b) -> a * b);
    }
  }

  WordRelaxer(Triple pattern, List<PatternWords> ends, Relaxer relaxer, Budget budget) {
    this.pattern = pattern;
    this.ends = ends;
    this.relaxer = relaxer;
    this.budget = budget;
  }

  /**
   * Returns the pattern itself, and then by falling weight its relaxations for any term and for so
   * many of those that rules name. It is called once, first.
   */
  List<Choice> first(int terms) {
    relax(Map.of());
    for (int left = terms; left > 0 && hasMore(); left--) {
      relaxNext();
    }
    List<Choice> sorted = new ArrayList<>(best.values());
    sorted.sort(Comparator.comparingDouble(choice -> -choice.alternative().weight()));
    return sorted;
  }

  boolean hasMore() {
    return !waiting.isEmpty();
  }

  /** Returns a bound on the weights that are still to come, each of which takes a rule. */
  double nextWeight() {
    return waiting.element().fit() * relaxer.rules().terms().highestWeight();
  }

  /** Returns the alternatives that the next term adds, or gives a higher weight. */
  List<Choice> relaxNext() {
    Waiting next = waiting.remove();
    await(next.chosen(), next.end(), next.terms(), next.rank() + 1);
    Map<PatternWords, Fitting> chosen = new HashMap<>(next.chosen());
    chosen.put(next.end(), next.terms().describe(next.end().text, next.terms().term(next.rank())));
    budget.charge(ALTERNATIVE_BYTES);
    return tried.add(chosen) ? relax(chosen) : List.of();
  }

  private void await(Map<PatternWords, Fitting> chosen, PatternWords end, Fits terms, int rank) {
    if (terms.has(rank)) {
      waiting.add(new Waiting(chosen, end, terms, rank));
    }
  }

  private List<Choice> relax(Map<PatternWords, Fitting> chosen) {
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
    List<Choice> added = new ArrayList<>();
    for (Alternative each : found) {
      Choice choice = new Choice(each.times(fit), chosen);
      if (each.weight() > covered.getOrDefault(key(each), -1.0) && keep(choice)) {
        added.add(choice);
      }
    }
    for (PatternWords end : ends) {
      if (!chosen.containsKey(end) && relaxer.maxSteps() > 0 && relaxer.rules().size() > 0) {
        named(end, found).forEach(named -> await(chosen, end, named, 0));
      }
    }
    return added;
  }

  private static List<Object> key(Alternative alternative) {
    Rule near = alternative.near();
    return List.of(alternative.parts(), alternative.bound(), near == null ? "" : near.scale());
  }

  /** An alternative that holds a chosen term has another divisor than one that does not. */
  private boolean keep(Choice choice) {
    List<Object> key = new ArrayList<>(key(choice.alternative()));
    for (PatternWords end : ends) {
      Fitting fitting = choice.chosen().get(end);
      key.add(fitting != null && choice.alternative().holds(fitting.term()) ? fitting.term() : "");
    }
    Choice known = best.get(key);
    boolean isBetter =
        known == null || known.alternative().weight() < choice.alternative().weight();
    if (isBetter) {
      budget.charge(ALTERNATIVE_BYTES);
      best.put(key, choice);
    }
    return isBetter;
  }

  /**
   * Returns the fitting terms that a rule names, or that a pattern has beside the marker: a rule
   * may ask for the same term twice.
   */
  private List<Fits> named(PatternWords end, List<Alternative> alternatives) {
    List<Fits> named = new ArrayList<>();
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
    named.add(end.scan(beside));
    return named;
  }
}
