package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;

/**
 * The rules that each suggest a value for one end of a predicate, whatever is at its other end.
 * Mining gives hundreds, of which few hold for any one node. So they are one alternative, and are
 * laid out for a quick test of their conditions. Immutable.
 */
public final class Suggestions {
  private final boolean ofSubject;
  private final List<Rule> rules;
  private final double[] weights;
  private final Node[] targets;
  private final int[] linkNumbers;
  private final List<Link> links = new ArrayList<>();

  /** How a condition joins the other end to a constant, its target: as the subject or not. */
  public record Link(Node predicate, boolean outward) {}

  /** Takes the rules of one key. If the other end is a variable, a rule must not lose it. */
  Suggestions(List<Rule> ofKey, boolean ofSubject, boolean keepOtherEnd) {
    int other = ofSubject ? 2 : 0;
    Set<List<List<Node>>> seen = new HashSet<>();
    this.ofSubject = ofSubject;
    this.rules =
        ofKey.stream()
            .filter(rule -> !keepOtherEnd || rule.to().contains(rule.from().get(other)))
            .sorted(Comparator.comparingDouble(rule -> -rule.weight()))
            .filter(rule -> seen.add(List.of(rule.from(), rule.to())))
            .toList();
    this.weights = rules.stream().mapToDouble(Rule::weight).toArray();
    this.targets = new Node[weights.length];
    this.linkNumbers = new int[weights.length];
    Map<Link, Integer> numbers = new LinkedHashMap<>();
    for (int rule = 0; rule < weights.length; rule++) {
      List<Node> to = rules.get(rule).to();
      int place = to.size() == 3 ? to.indexOf(rules.get(rule).from().get(other)) : -1;
      boolean isLink =
          place >= 0 && to.stream().filter(Node::isConcrete).count() == 2 && place != 1;
      targets[rule] = isLink ? to.get(2 - place) : Node.ANY;
      linkNumbers[rule] =
          isLink && !targets[rule].isTripleTerm()
              ? numbers.computeIfAbsent(new Link(to.get(1), place == 0), link -> numbers.size())
              : -1;
    }
    links.addAll(numbers.keySet());
  }

  /** Tells whether they suggest the subject, and not the object. */
  public boolean ofSubject() {
    return ofSubject;
  }

  /** Returns the number of rules, which are numbered by falling weight. */
  public int size() {
    return weights.length;
  }

  Rule rule(int rule) {
    return rules.get(rule);
  }

  double weight(int rule) {
    return weights[rule];
  }

  public Node value(int rule) {
    return rules.get(rule).from().get(ofSubject ? 0 : 2);
  }

  /** Returns the distinct links of the conditions. */
  public List<Link> links() {
    return links;
  }

  /** Returns the position of a rule's link, or -1 if it has no condition or one of another form. */
  public int link(int rule) {
    return linkNumbers[rule];
  }

  public Node target(int rule) {
    return targets[rule];
  }
}
