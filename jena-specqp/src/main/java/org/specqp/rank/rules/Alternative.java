package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * @param family if given, it stands for all of these, and has the weight of the first
 */
public record Alternative(
    List<Triple> parts,
    double weight,
    List<Rule> rules,
    Map<Var, Node> bound,
    @Nullable Family family) {
  /** What some suggestions make of an alternative, with their weights multiplied by a factor. */
  public record Family(Suggestions suggestions, Alternative source, double factor) {
    public double weight(int member) {
      return source.weight * suggestions.weight(member) * factor;
    }

    public Alternative member(int member) {
      List<Alternative> made = new ArrayList<>(1);
      suggestions.rule(member).apply(source, List.of(), made::add);
      return made.get(0).times(factor);
    }
  }

  public Alternative(List<Triple> parts, double weight, List<Rule> rules) {
    this(parts, weight, rules, Map.of(), null);
  }

  static Alternative of(Family family) {
    return new Alternative(
        family.source.parts, family.weight(0), family.source.rules, Map.of(), family);
  }

  /** Returns the members of its family, or else itself. */
  public Stream<Alternative> members() {
    return family == null
        ? Stream.of(this)
        : IntStream.range(0, family.suggestions.size()).mapToObj(family::member);
  }

  /** Returns the near rule by which its one part stands for all nearby objects, if there is one. */
  public @Nullable Rule near() {
    return form() == Rule.Form.NEAR ? rules.get(rules.size() - 1) : null;
  }

  /** Returns what one more rule has made of it. */
  Alternative then(Rule rule, List<Triple> newParts, Map<Var, Node> newBound) {
    List<Rule> way =
        rules.isEmpty() ? List.of(rule) : Stream.concat(rules.stream(), Stream.of(rule)).toList();
    return new Alternative(newParts, weight * rule.weight(), way, newBound, null);
  }

  /** Returns it with its weight multiplied. */
  public Alternative times(double factor) {
    if (factor == 1) {
      return this;
    }
    return family == null
        ? new Alternative(parts, weight * factor, rules, bound, null)
        : of(new Family(family.suggestions, family.source, family.factor * factor));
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
    return new Alternative(changed, weight, rules, bound, family);
  }

  Rule.Form form() {
    return rules.isEmpty() ? Rule.Form.PLAIN : rules.get(rules.size() - 1).form();
  }
}
