package org.specqp.oracle;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;

/** Answers ranked patterns by brute force. It shares no code with the product. */
public final class Oracle {
  record Alternative(List<Triple> parts, double weight, Map<Var, Node> bound, boolean isLast) {}

  private final Map<Triple, Double> scores;
  private final Scoring scoring;
  private final List<Rule> rules;
  private final Options options;
  private int hiddenVariables;

  /** The active graph is the merge of the chosen graphs. */
  public Oracle(World world, Predicate<Node> graphs, Options options) {
    this.scores = world.scoring().scores(world.quads(), graphs);
    this.scoring = world.scoring();
    this.rules = world.rules();
    this.options = options;
  }

  /** The active graph is the default graph. */
  public Oracle(World world, Options options) {
    this(world, Quad::isDefaultGraph, options);
  }

  public Map<Triple, Double> rawScores() {
    return scores;
  }

  /** Joins, for each pattern, the best that any of its alternatives gives to each binding. */
  public Ranking rank(List<Triple> patterns) {
    return rankWishes(Wish.plain(patterns));
  }

  public Ranking rankWishes(List<Wish> wishes) {
    List<Triple> patterns = wishes.stream().map(Wish::pattern).toList();
    Map<Triple, Map<Map<Var, Node>, Double>> tables = new HashMap<>();
    for (Wish wish : wishes) {
      Triple pattern = wish.pattern();
      double boost = (wish.boost() == null ? 1 : wish.boost()) * rarity(pattern, patterns);
      Map<Map<Var, Node>, Double> table = new HashMap<>();
      new WordAlternatives(pattern, scores.keySet(), scoring, rules, this::alternatives)
          .all()
          .forEach(alternative -> keepBest(table, matches(pattern, alternative)));
      table.replaceAll((binding, gives) -> boost * gives);
      keepBest(tables.computeIfAbsent(pattern, key -> new HashMap<>()), table);
    }
    List<List<Triple>> enough = subsets(patterns);
    wishes.stream()
        .filter(wish -> Boolean.TRUE.equals(wish.required()))
        .forEach(wish -> enough.removeIf(kept -> !kept.contains(wish.pattern())));
    Map<Map<Var, Node>, Double> best = new HashMap<>();
    for (List<Triple> kept : enough) {
      Map<Map<Var, Node>, Double> answers = Map.of(Map.of(), 0.0);
      for (Triple pattern : kept) {
        answers = join(answers, tables.get(pattern));
      }
      keepBest(best, answers);
    }
    return new Ranking(best);
  }

  private double rarity(Triple pattern, List<Triple> group) {
    Predicate<Triple> selects =
        each ->
            (each.getSubject().isConcrete() || each.getObject().isConcrete())
                && Syntax.terms(each).stream().noneMatch(WordAlternatives::isWords);
    if (options.rarity() == 0 || !selects.test(pattern)) {
      return 1;
    }
    int most =
        group.stream().filter(selects).mapToInt(each -> matches(each).size()).max().orElse(0);
    return 1 + options.rarity() * Math.log10((most + 1.0) / (matches(pattern).size() + 1));
  }

  /** Returns each set of patterns that is enough for an answer. */
  private List<List<Triple>> subsets(List<Triple> patterns) {
    List<Triple> all = List.copyOf(new LinkedHashSet<>(patterns));
    List<List<Triple>> subsets = new ArrayList<>();
    for (int bits = 1; bits < 1 << all.size(); bits++) {
      List<Triple> kept = BitSet.valueOf(new long[] {bits}).stream().mapToObj(all::get).toList();
      if (all.size() - kept.size() <= options.maxDropped() && links(kept).equals(links(all))) {
        subsets.add(kept);
      }
    }
    return subsets;
  }

  /** Returns the variables, in the sets that the patterns link. */
  private static Set<Set<Var>> links(List<Triple> patterns) {
    Set<Set<Var>> sets = new HashSet<>();
    for (Triple pattern : patterns) {
      Set<Var> linked = variables(List.of(pattern));
      List<Set<Var>> touched =
          sets.stream().filter(set -> !Collections.disjoint(set, linked)).toList();
      touched.forEach(sets::remove);
      touched.forEach(linked::addAll);
      sets.add(linked);
    }
    sets.remove(Set.of());
    return sets;
  }

  /** The same by the longer way: runs every combination of alternatives as a query of its own. */
  Ranking rankEveryRelaxedQuery(List<Triple> patterns) {
    Map<Map<Var, Node>, Double> best = new HashMap<>();
    subsets(patterns).forEach(kept -> keepBest(best, everyRelaxedQuery(kept).answers()));
    return new Ranking(best);
  }

  private Ranking everyRelaxedQuery(List<Triple> patterns) {
    List<Map<Map<Var, Node>, Double>> queries = List.of(Map.of(Map.of(), 0.0));
    for (Triple pattern : new LinkedHashSet<>(patterns)) {
      List<Map<Map<Var, Node>, Double>> longer = new ArrayList<>();
      for (Alternative alternative : alternatives(pattern)) {
        Map<Map<Var, Node>, Double> matches = matches(pattern, alternative);
        queries.forEach(query -> longer.add(join(query, matches)));
      }
      queries = longer;
    }
    Map<Map<Var, Node>, Double> best = new HashMap<>();
    queries.forEach(query -> keepBest(best, query));
    return new Ranking(best);
  }

  public static Set<Var> variables(Collection<Triple> patterns) {
    Set<Var> variables = new LinkedHashSet<>();
    for (Triple pattern : patterns) {
      for (Node term : Syntax.terms(pattern)) {
        if (term instanceof Var variable) {
          variables.add(variable);
        } else if (term.isTripleTerm()) {
          variables.addAll(variables(List.of(term.getTriple())));
        }
      }
    }
    return variables;
  }

  private Set<Alternative> alternatives(Triple pattern) {
    List<Alternative> last = List.of(new Alternative(List.of(pattern), 1, Map.of(), false));
    Set<Alternative> all = new LinkedHashSet<>(last);
    for (int step = 0; step < options.maxSteps(); step++) {
      last =
          last.stream()
              .filter(alternative -> alternative.parts().size() == 1 && !alternative.isLast())
              .flatMap(alternative -> oneStepFrom(alternative).stream())
              .distinct()
              .toList();
      all.addAll(last);
    }
    return all;
  }

  private List<Alternative> oneStepFrom(Alternative start) {
    List<Alternative> reached = new ArrayList<>();
    for (Rule rule : rules) {
      Triple pattern = start.parts().get(0);
      for (Rule each :
          rule instanceof Rule.Near near ? near.between(pattern, scores.keySet()) : List.of(rule)) {
        Map<Var, Node> bound =
            each instanceof Rule.Binding binding ? binding.values(pattern) : Map.of();
        boolean isLast = rule instanceof Rule.Near || rule instanceof Rule.Binding;
        each.apply(pattern, () -> Var.alloc("hidden" + hiddenVariables++))
            .forEach(
                parts ->
                    reached.add(
                        new Alternative(parts, start.weight() * each.weight(), bound, isLast)));
      }
    }
    return reached;
  }

  private Map<Map<Var, Node>, Double> matches(Triple pattern, Alternative alternative) {
    Map<Map<Var, Node>, Double> sums = Map.of(alternative.bound(), 0.0);
    for (Triple part : alternative.parts()) {
      sums = join(sums, matches(part));
    }
    Set<Var> visible = variables(List.of(pattern));
    Map<Map<Var, Node>, Double> best = new HashMap<>();
    sums.forEach(
        (binding, sum) ->
            best.merge(
                project(binding, visible),
                alternative.weight() * worth(sum, alternative.parts().size()),
                Math::max));
    return best;
  }

  private double worth(double sum, int parts) {
    return parts == 0 ? 1 : 1 - options.scoreShare() + options.scoreShare() * sum / parts;
  }

  private Map<Map<Var, Node>, Double> matches(Triple pattern) {
    Map<Map<Var, Node>, Double> matches = new HashMap<>();
    scores.forEach(
        (triple, score) -> {
          Map<Var, Node> binding = new HashMap<>();
          boolean hidden =
              pattern.getPredicate().isVariable() && scoring.isBookkeeping(triple.getPredicate());
          if (!hidden && unify(pattern, triple, binding)) {
            matches.put(binding, score);
          }
        });
    if (options.normalize()) {
      double best = matches.values().stream().reduce(0.0, Math::max);
      matches.replaceAll((binding, score) -> best == 0 ? 0 : score / best);
    }
    return matches;
  }

  static boolean unify(Triple pattern, Triple triple, Map<Var, Node> binding) {
    return unify(pattern.getPredicate(), triple.getPredicate(), binding)
        && unify(pattern.getObject(), triple.getObject(), binding)
        && unify(pattern.getSubject(), triple.getSubject(), binding);
  }

  private static boolean unify(Node wanted, Node found, Map<Var, Node> binding) {
    if (wanted instanceof Var variable) {
      return binding.computeIfAbsent(variable, unbound -> found).equals(found);
    }
    if (wanted.isTripleTerm() && found.isTripleTerm()) {
      return unify(wanted.getTriple(), found.getTriple(), binding);
    }
    return wanted.equals(found);
  }

  private static Map<Map<Var, Node>, Double> join(
      Map<Map<Var, Node>, Double> left, Map<Map<Var, Node>, Double> right) {
    Map<Map<Var, Node>, Double> joined = new HashMap<>();
    if (left.isEmpty() || right.isEmpty()) {
      return joined;
    }
    Set<Var> shared = new LinkedHashSet<>(left.keySet().iterator().next().keySet());
    shared.retainAll(right.keySet().iterator().next().keySet());
    Map<Map<Var, Node>, List<Map<Var, Node>>> partners =
        right.keySet().stream().collect(Collectors.groupingBy(row -> project(row, shared)));
    left.forEach(
        (row, score) -> {
          for (Map<Var, Node> partner : partners.getOrDefault(project(row, shared), List.of())) {
            Map<Var, Node> both = new HashMap<>(row);
            both.putAll(partner);
            joined.put(both, score + right.get(partner));
          }
        });
    return joined;
  }

  private static Map<Var, Node> project(Map<Var, Node> binding, Set<Var> variables) {
    Map<Var, Node> projected = new HashMap<>(binding);
    projected.keySet().retainAll(variables);
    return projected;
  }

  private static void keepBest(Map<Map<Var, Node>, Double> best, Map<Map<Var, Node>, Double> more) {
    more.forEach((binding, score) -> best.merge(binding, score, Math::max));
  }
}
