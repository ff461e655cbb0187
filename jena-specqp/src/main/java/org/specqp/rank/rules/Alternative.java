package org.specqp.rank.rules;

import java.util.stream.Stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/**
 * One way to match a pattern: as written, or as some rules rewrite it.
 *
 * @param parts one pattern, the several of a chain, or none if it always holds
 * @param rules the best way there, in the order applied; empty for the pattern itself
 * @param bound the values that a rule gives the pattern's variables
 */
public record Alternative(
    List<Triple> parts, double weight, List<Rule> rules, Map<Var, Node> bound) {
  public Alternative(List<Triple> parts, double weight, List<Rule> rules) {
    this(parts, weight, rules, Map.of());
  }

  /** Returns the near rule by which its one part stands for all nearby objects, if there is one. */
  public @Nullable Rule near() {
    return form() == Rule.Form.NEAR ? rules.get(rules.size() - 1) : null;
  }

  /** Returns what one more rule has made of it. */
  Alternative then(Rule rule, List<Triple> newParts, Map<Var, Node> newBound) {
    List<Rule> way =
        rules.isEmpty() ? List.of(rule) : Stream.concat(rules.stream(), Stream.of(rule)).toList();
    return new Alternative(newParts, weight * rule.weight(), way, newBound);
  }

  /** Returns it with its weight multiplied. */
  public Alternative times(double factor) {
    return factor == 1 ? this : new Alternative(parts, weight * factor, rules, bound);
  }

  /** Tells whether one of its parts has a term. */
  public boolean holds(Node term) {
    return parts.stream().anyMatch(part -> Patterns.terms(part).contains(term));
  }

  /** Returns it with some terms of its parts replaced. */
  public Alternative replacing(Map<Node, Node> terms) {
    List<Triple> changed = new ArrayList<>(parts.size());
    for (Triple part : parts) {
      List<Node> each = Patterns.terms(part).stream().map(t -> terms.getOrDefault(t, t)).toList();
      changed.add(Triple.create(each.get(0), each.get(1), each.get(2)));
    }
    return new Alternative(changed, weight, rules, bound);
  }

  Rule.Form form() {
    return rules.isEmpty() ? Rule.Form.PLAIN : rules.get(rules.size() - 1).form();
  }
}
