package org.specqp.rank.rules;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;

/** The constants that some rules name, and their highest weight. Its sets never change. */
public final class RuleTerms {
  private final Set<Node> all = new HashSet<>();

  /** The constants of {@code sq:from} by its predicate, which is ANY if any will do. */
  private final Map<Node, Set<Node>> byPredicate = new HashMap<>();

  private double highestWeight;

  RuleTerms(RuleIndex[] parts) {
    for (RuleIndex part : parts) {
      part.forEach(this::add);
    }
  }

  private void add(Rule rule) {
    List<Node> from = rule.from();
    highestWeight = Math.max(highestWeight, rule.weight());
    all.addAll(from);
    all.addAll(rule.to());
    Node predicate = from.size() == 3 && from.get(1).isConcrete() ? from.get(1) : Node.ANY;
    for (int position = 0; position < from.size(); position++) {
      if (position != 1 && from.get(position).isConcrete()) {
        byPredicate.computeIfAbsent(predicate, key -> new HashSet<>()).add(from.get(position));
      }
    }
  }

  public double highestWeight() {
    return highestWeight;
  }

  public boolean contains(Node term) {
    return all.contains(term);
  }

  /**
   * Returns sets with at least the terms that a rule may ask for in a pattern with this predicate.
   * {@link Node#ANY} stands for every predicate.
   */
  public List<Set<Node>> askedFor(Node predicate) {
    return predicate.equals(Node.ANY)
        ? List.of(all)
        : Stream.of(predicate, Node.ANY).map(byPredicate::get).filter(Objects::nonNull).toList();
  }
}
