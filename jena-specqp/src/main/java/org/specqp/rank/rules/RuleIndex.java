package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The rules of one file or graph, by their keys. */
public interface RuleIndex {
  int size();

  /** Returns what {@link RuleKey#shapes} does for all the rules. */
  int shapes();

  /** Returns the rules with a key, in the order in which they were written. */
  List<Rule> get(RuleKey key);

  /** Reports every rule, some perhaps twice. */
  void forEach(Consumer<Rule> action);

  static RuleIndex of(List<Rule> rules) {
    Map<RuleKey, List<Rule>> byKey = new HashMap<>();
    for (Rule rule : rules) {
      for (RuleKey key : RuleKey.all(rule)) {
        byKey.computeIfAbsent(key, absent -> new ArrayList<>()).add(rule);
      }
    }
    return new InHeap(rules.size(), RuleKey.shapes(rules), byKey);
  }

  /** Rules that are all held as objects. */
  record InHeap(int size, int shapes, Map<RuleKey, List<Rule>> byKey) implements RuleIndex {
    @Override
    public List<Rule> get(RuleKey key) {
      return byKey.getOrDefault(key, List.of());
    }

    @Override
    public void forEach(Consumer<Rule> action) {
      byKey.values().forEach(rules -> rules.forEach(action));
    }
  }
}
