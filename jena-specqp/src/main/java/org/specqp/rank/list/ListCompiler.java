package org.specqp.rank.list;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Counters;
import org.specqp.rank.join.JoinContext;
import org.specqp.rank.plan.ConstantList;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Patterns;
import org.specqp.rank.rules.Rule;
import org.specqp.store.Histogram;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/**
 * Ties patterns to a store. It touches no data: each list finds its own when it is first used.
 *
 * @param variables the group's variables, in the order of a binding
 */
public record ListCompiler(
    Store store, List<Var> variables, Weighting weighting, Counters counters, Budget budget) {
  private static final int SAMPLED_MATCHES = 64;

  /** Takes a pattern's alternatives, of which the first is the pattern itself. */
  public Input input(List<Alternative> alternatives) {
    List<MatchList> lists = new ArrayList<>(alternatives.size());
    for (Alternative alternative : alternatives) {
      lists.add(list(alternative));
    }
    return new Input(slots(alternatives.get(0).parts().get(0)), lists);
  }

  /** Returns the matches of one alternative. */
  public MatchList list(Alternative alternative) {
    List<Triple> parts = alternative.parts();
    if (alternative.family() != null) {
      return new SuggestionsList(this, alternative.family());
    }
    Rule near = alternative.near();
    if (near != null) {
      return new NearList(this, parts.get(0), alternative.weight(), near.scale());
    }
    return alternative.bound().isEmpty()
        ? matches(parts, alternative.weight())
        : new BindingList(this, alternative);
  }

  MatchList matches(List<Triple> parts, double weight) {
    return switch (parts.size()) {
      case 0 -> new ConstantList(weight);
      case 1 -> list(parts.get(0), weight);
      default -> chain(parts, weight);
    };
  }

  private MatchList chain(List<Triple> patterns, double weight) {
    return new ChainList(this, () -> including(patterns).unweighted().parts(patterns), weight);
  }

  private ChainList.Parts parts(List<Triple> patterns) {
    List<Input> parts = new ArrayList<>(patterns.size());
    patterns.forEach(pattern -> parts.add(new Input(slots(pattern), List.of(list(pattern, 1)))));
    return new ChainList.Parts(this, parts);
  }

  /** Returns the input of a pattern that is neither relaxed nor scored. */
  public Input plain(Triple pattern) {
    return new Input(
        slots(pattern),
        List.of(
            new ListCompiler(store, variables, Weighting.NONE, counters, budget).list(pattern, 0)));
  }

  /** Returns an input that adds nothing to the score, and allows a variable only these values. */
  public Input restriction(int variable, long[] values) {
    return new Input(new int[] {variable}, List.of(new ValueList(variable, values, counters)));
  }

  /**
   * Returns an input that adds nothing to the score, and allows a variable only the values that a
   * source may find.
   */
  public Input selection(Var variable, PendingValueList.Source source, Budget ofRun) {
    int slot = variables.indexOf(variable);
    return new Input(
        new int[] {slot},
        List.of(new PendingValueList(slot, source, new JoinContext(ofRun, counters))));
  }

  /**
   * Returns an input that adds nothing to the score, and allows only what some linked patterns
   * match, or null if they are about scores.
   *
   * @param values the only values of some variables
   * @param ranges where the values of some objects lie
   */
  public @Nullable Input selection(
      List<Triple> patterns, Map<Var, Set<Node>> values, Map<Var, Range> ranges) {
    if (patterns.stream()
        .anyMatch(pattern -> store.isBookkeeping(store.terms().id(pattern.getPredicate())))) {
      return null;
    }
    ListCompiler unscored = new ListCompiler(store, variables, Weighting.NONE, counters, budget);
    int[] slots =
        Patterns.variables(patterns).stream()
            .mapToInt(variables::indexOf)
            .filter(slot -> slot >= 0)
            .toArray();
    boolean single = patterns.size() == 1 && variables.containsAll(values.keySet());
    ListCompiler wide = single ? unscored : unscored.including(patterns);
    List<Input> parts = new ArrayList<>();
    for (Triple pattern : patterns) {
      Node object = pattern.getObject();
      Range range = ranges.get(object);
      boolean isEnd =
          !variables.contains(object)
              && !values.containsKey(object)
              && patterns.stream()
                      .flatMap(each -> Patterns.terms(each).stream())
                      .filter(object::equals)
                      .count()
                  == 1;
      parts.add(
          range != null && isEnd && pattern.getSubject() instanceof Var subject
              ? new Input(
                  new int[] {wide.variables.indexOf(subject)},
                  List.of(new RangeList(wide, pattern, range)))
              : new Input(wide.slots(pattern), List.of(wide.list(pattern, 0))));
    }
    if (single) {
      return new Input(slots, parts.get(0).lists());
    }
    values.forEach(
        (variable, allowed) ->
            parts.add(
                wide.restriction(
                    wide.variables.indexOf(variable),
                    allowed.stream().mapToLong(store.terms()::id).toArray())));
    return new Input(
        slots, List.of(new ChainList(unscored, () -> new ChainList.Parts(wide, parts), 0)));
  }

  /** Returns a compiler for bindings of other variables. */
  public ListCompiler over(List<Var> others) {
    return new ListCompiler(store, others, weighting, counters, budget);
  }

  public int[] slots(Triple pattern) {
    return Patterns.variables(List.of(pattern)).stream().mapToInt(variables::indexOf).toArray();
  }

  ScoredList list(Triple pattern, double weight) {
    Node subject = pattern.getSubject();
    Node object = pattern.getObject();
    boolean simple =
        pattern.getPredicate().isConcrete()
            && !subject.isTripleTerm()
            && !object.isTripleTerm()
            && !(subject.isVariable() && subject.equals(object));
    return simple ? new TripleList(this, pattern, weight) : new PatternList(this, pattern, weight);
  }

  /** Returns a compiler for bindings that also have room for the patterns' hidden variables. */
  ListCompiler including(List<Triple> patterns) {
    List<Var> all = new ArrayList<>(variables);
    Patterns.variables(patterns).stream()
        .filter(name -> !variables.contains(name))
        .forEach(all::add);
    return over(all);
  }

  /** Returns a compiler whose lists, at weight 1, contribute their normalised scores. */
  ListCompiler unweighted() {
    return new ListCompiler(store, variables, weighting.plain(), counters, budget);
  }

  /**
   * Returns the statistics of a list that stands for many alternatives. It has contributions for
   * scores: those of the best matches, and 0 for the rest.
   */
  Histogram sample(MatchList list) {
    Map<Double, Long> counts = new HashMap<>();
    try (Budget reading = budget.part()) {
      MatchList.Cursor matches = list.open(Terms.unbound(variables.size()), reading);
      long left = matches.size();
      for (int read = 0; read < SAMPLED_MATCHES && matches.next(); read++, left--) {
        counts.merge(matches.contribution(), 1L, Long::sum);
      }
      if (left > 0) {
        counts.merge(0.0, left, Long::sum);
      }
    }
    return Histogram.of(counts);
  }

  /** Returns a copy of a narrower binding in which the further variables are unbound. */
  long[] widen(long[] binding) {
    long[] wide = Terms.unbound(variables.size());
    System.arraycopy(binding, 0, wide, 0, binding.length);
    return wide;
  }
}
