package org.specqp.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;

/** Immutable rules, indexed by the constants that they ask of a pattern. */
public final class RuleSet {
  /** In a key, stands for any variable of the query, which a constant of a rule may bind. */
  private static final Node VARIABLE = Var.alloc("any");

  public static final RuleSet EMPTY = new RuleSet(List.of());

  private final List<Rule> rules;

  /** Term rules, and near rules by their predicate. */
  private final Map<Node, List<Rule>> byTerm = new HashMap<>();

  /** Keyed by {@code from}, with {@link Node#ANY} for its placeholders. */
  private final Map<Key, List<Rule>> byPattern = new HashMap<>();

  /** The sets of positions, as bits, in which some rule has its constants. */
  private final BitSet shapes = new BitSet();

  private record Key(Node subject, Node predicate, Node object) {
    /** The shape and the variables are sets of positions. */
    static Key of(List<Node> terms, int shape, int variables) {
      Node[] key = new Node[3];
      Arrays.setAll(
          key,
          i ->
              (shape & 1 << i) == 0
                  ? Node.ANY
                  : (variables & 1 << i) == 0 ? terms.get(i) : VARIABLE);
      return new Key(key[0], key[1], key[2]);
    }
  }

  public RuleSet(List<Rule> rules) {
    this.rules = List.copyOf(rules);
    for (Rule rule : rules) {
      if (rule.from().size() == 1) {
        byTerm.computeIfAbsent(rule.from().get(0), key -> new ArrayList<>()).add(rule);
        continue;
      }
      int shape = ~variables(rule.from()) & 0b111;
      int bindable = rule.form() == Rule.Form.BINDS ? shape & 0b101 : 0;
      shapes.set(shape);
      for (int bound = 0; bound <= bindable; bound++) {
        if ((bound & bindable) == bound) {
          byPattern
              .computeIfAbsent(Key.of(rule.from(), shape, bound), key -> new ArrayList<>())
              .add(rule);
        }
      }
    }
  }

  private static int variables(List<Node> terms) {
    int positions = 0;
    for (int i = 0; i < terms.size(); i++) {
      positions |= terms.get(i).isVariable() ? 1 << i : 0;
    }
    return positions;
  }

  public int size() {
    return rules.size();
  }

  public RuleSet plus(List<Rule> more) {
    List<Rule> all = new ArrayList<>(rules);
    all.addAll(more);
    return more.isEmpty() ? this : new RuleSet(all);
  }

  /**
   * Reports at least the rules that apply to a pattern, each once, and always in the same order.
   */
  void forEachCandidate(Triple pattern, Consumer<Rule> action) {
    List<Node> terms = Patterns.terms(pattern);
    for (int position = 0; position < terms.size(); position++) {
      if (terms.indexOf(terms.get(position)) == position) {
        byTerm.getOrDefault(terms.get(position), List.of()).forEach(action);
      }
    }
    for (int shape = shapes.nextSetBit(0); shape >= 0; shape = shapes.nextSetBit(shape + 1)) {
      byPattern.getOrDefault(Key.of(terms, shape, variables(terms)), List.of()).forEach(action);
    }
  }
}
