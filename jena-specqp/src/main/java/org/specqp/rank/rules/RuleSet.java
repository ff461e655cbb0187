package org.specqp.rank.rules;

import java.util.HashSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Set;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/** Immutable rules, indexed by the constants that they ask of a pattern. */
public final class RuleSet {
  public static final RuleSet EMPTY = new RuleSet(new RuleIndex[0]);

  private final RuleIndex[] parts;
  private final int shapes;
  private final int size;
  private @Nullable RuleTerms terms;

  /** The rules that bind a variable, which are many for one key: each once, heaviest first. */
  private final Map<RuleKey, List<Rule>> suggesting = new ConcurrentHashMap<>();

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
   */
  void forEachCandidate(List<Node> terms, Consumer<Rule> action) {
    if (size == 0) {
      return;
    }
    
    for (int position = 0; position < terms.size(); position++) {
      if (terms.indexOf(terms.get(position)) == position) {
        forEach(new RuleKey(List.of(terms.get(position))), action);
      }
    }
    int variables = RuleKey.variables(terms);
    for (int rest = shapes; rest != 0; rest &= rest - 1) {
      forEach(RuleKey.of(terms, Integer.numberOfTrailingZeros(rest), variables), action);
    }
  }

  private void forEach(RuleKey key, Consumer<Rule> action) {
    if (!key.binds()) {
      for (RuleIndex part : parts) {
        part.get(key).forEach(action);
      }
      return;
    }
    List<Rule> rules = suggesting.computeIfAbsent(key, this::distinct);
    if (rules != null) {
      rules.forEach(action);
    }
  }

  /** Returns null for no rules, since queries can make up any number of such keys. */
  private @Nullable List<Rule> distinct(RuleKey key) {
    List<Rule> all = new ArrayList<>();
    for (RuleIndex part : parts) {
      all.addAll(part.get(key));
    }
    if (all.isEmpty()) {
      return null;
    }
    all.sort(Comparator.comparingDouble(rule -> -rule.weight()));
    Set<List<List<Node>>> seen = new HashSet<>();
    return all.stream().filter(rule -> seen.add(List.of(rule.from(), rule.to()))).toList();
  }
}
