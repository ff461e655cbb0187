package org.specqp.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** Immutable rules, indexed by the constants that they ask of a pattern. */
public final class RuleSet {
  public static final RuleSet EMPTY = new RuleSet(List.of());

  private final List<Rule> rules;
  private final Map<Node, List<Rule>> byTerm = new HashMap<>();

  /** Keyed by {@code from}, with {@link Node#ANY} for its placeholders. */
  private final Map<Key, List<Rule>> byPattern = new HashMap<>();

  /** The sets of positions, as bits, in which some rule has its constants. */
  private final BitSet shapes = new BitSet();

  private record Key(Node subject, Node predicate, Node object) {
    static Key of(List<Node> terms, int shape) {
      return new Key(
          (shape & 1) == 0 ? Node.ANY : terms.get(0),
          (shape & 2) == 0 ? Node.ANY : terms.get(1),
          (shape & 4) == 0 ? Node.ANY : terms.get(2));
    }
  }

  public RuleSet(List<Rule> rules) {
    this.rules = List.copyOf(rules);
    for (Rule rule : rules) {
      if (rule.replacesTerm()) {
        byTerm.computeIfAbsent(rule.from().get(0), key -> new ArrayList<>()).add(rule);
      } else {
        int shape = 0;
        for (int i = 0; i < 3; i++) {
          shape |= rule.from().get(i).isVariable() ? 0 : 1 << i;
        }
        shapes.set(shape);
        byPattern.computeIfAbsent(Key.of(rule.from(), shape), key -> new ArrayList<>()).add(rule);
      }
    }
  }

  public int size() {
    return rules.size();
  }

  public RuleSet plus(List<Rule> more) {
    List<Rule> all = new ArrayList<>(rules);
    all.addAll(more);
    return more.isEmpty() ? this : new RuleSet(all);
  }

  /** Reports everything that one application of one rule makes of a pattern. */
  void forEachRewrite(Triple pattern, BiConsumer<Rule, List<Triple>> action) {
    List<Node> terms = Patterns.terms(pattern);
    for (int position = 0; position < terms.size(); position++) {
      for (Rule rule : byTerm.getOrDefault(terms.get(position), List.of())) {
        Node[] changed = terms.toArray(new Node[0]);
        changed[position] = rule.to().get(0);
        action.accept(rule, List.of(Triple.create(changed[0], changed[1], changed[2])));
      }
    }
    for (int shape = shapes.nextSetBit(0); shape >= 0; shape = shapes.nextSetBit(shape + 1)) {
      for (Rule rule : byPattern.getOrDefault(Key.of(terms, shape), List.of())) {
        List<Triple> parts = rule.rewrite(pattern);
        if (parts != null) {
          action.accept(rule, parts);
        }
      }
    }
  }
}
