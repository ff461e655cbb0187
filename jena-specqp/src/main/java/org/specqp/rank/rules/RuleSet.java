package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/** Immutable rules, indexed by the constants that they ask of a pattern. */
public final class RuleSet {
  public static final RuleSet EMPTY = new RuleSet(new RuleIndex[0]);

  private final RuleIndex[] parts;
  private final int shapes;
  private final int size;
  private @Nullable RuleTerms terms;

  private final Map<SuggestionsKey, Suggestions> suggestions = new ConcurrentHashMap<>();

  private record SuggestionsKey(RuleKey key, boolean keepOtherEnd) {}

  public RuleSet(List<Rule> rules) {
    this(new RuleIndex[] {RuleIndex.of(rules)});
  }

  private RuleSet(RuleIndex[] parts) {
    this.parts = parts;
    int allShapes = 0;
    int count = 0;
    for (RuleIndex part : parts) {
      allShapes |= part.shapes();
      count += part.size();
    }
    this.shapes = allShapes;
    this.size = count;
  }

  public int size() {
    return size;
  }

  /** Returns the constants of the rules, which are all read the first time. */
  public synchronized RuleTerms terms() {
    if (terms == null) {
      terms = new RuleTerms(parts);
    }
    return terms;
  }

  public RuleSet plus(List<Rule> more) {
    return more.isEmpty() ? this : with(RuleIndex.of(more));
  }

  public RuleSet with(RuleIndex part) {
    RuleIndex[] all = Arrays.copyOf(parts, parts.length + 1);
    all[parts.length] = part;
    return new RuleSet(all);
  }

  /**
   * Reports at least the rules that apply to a pattern, each once, and always in the same order.
   * Those that suggest values for one end come together where they can.
   */
  void forEachCandidate(Triple pattern, Consumer<Rule> single, Consumer<Suggestions> together) {
    if (size == 0) {
      return;
    }
    List<Node> terms = Patterns.terms(pattern);
    for (int position = 0; position < terms.size(); position++) {
      if (terms.indexOf(terms.get(position)) == position) {
        forEach(new RuleKey(List.of(terms.get(position))), single);
      }
    }
    int variables = RuleKey.variables(terms);
    for (int rest = shapes; rest != 0; rest &= rest - 1) {
      RuleKey key = RuleKey.of(terms, Integer.numberOfTrailingZeros(rest), variables);
      int end = key.suggested();
      if (end < 0 || !hasPlainEnds(pattern)) {
        forEach(key, single);
        continue;
      }
      Suggestions found =
          suggestions.computeIfAbsent(
              new SuggestionsKey(key, terms.get(2 - end).isVariable()), this::gather);
      if (found != null) {
        together.accept(found);
      }
    }
  }

  private static boolean hasPlainEnds(Triple pattern) {
    Predicate<Node> isPlain = end -> !end.isTripleTerm() && !Patterns.isHidden(end);
    return isPlain.test(pattern.getSubject())
        && isPlain.test(pattern.getObject())
        && !pattern.getSubject().equals(pattern.getObject());
  }

  /** Returns null for no rules, since queries can make up any number of such keys. */
  private @Nullable Suggestions gather(SuggestionsKey wanted) {
    List<Rule> rules = new ArrayList<>();
    forEach(wanted.key, rules::add);
    Suggestions all = new Suggestions(rules, wanted.key.suggested() == 0, wanted.keepOtherEnd);
    return all.size() == 0 ? null : all;
  }

  private void forEach(RuleKey key, Consumer<Rule> action) {
    for (RuleIndex part : parts) {
      part.get(key).forEach(action);
    }
  }
}
