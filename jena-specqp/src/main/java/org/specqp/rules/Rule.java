package org.specqp.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/**
 * What may stand in for what, at what price. A term rule has one term on each side. Otherwise
 * {@code from} is the three terms of a pattern and {@code to} those of one or more patterns, with
 * variables in place of its blank nodes.
 */
public record Rule(List<Node> from, List<Node> to, double weight, @Nullable String label) {
  boolean replacesTerm() {
    return from.size() == 1;
  }

  /**
   * Rewrites a pattern by a pattern rule, or returns null if the rule does not match it. A
   * placeholder that is left in the result is a hidden variable.
   */
  @Nullable List<Triple> rewrite(Triple pattern) {
    List<Node> terms = Patterns.terms(pattern);
    for (int i = 0; i < terms.size(); i++) {
      if (!fill(from.get(i), terms).equals(terms.get(i))) {
        return null;
      }
    }
    List<Triple> parts = new ArrayList<>(to.size() / 3);
    for (int i = 0; i < to.size(); i += 3) {
      parts.add(
          Triple.create(
              fill(to.get(i), terms), fill(to.get(i + 1), terms), fill(to.get(i + 2), terms)));
    }
    return parts;
  }

  /** A placeholder stands for what the pattern has where {@code from} first has it. */
  private Node fill(Node term, List<Node> pattern) {
    int position = term.isVariable() ? from.indexOf(term) : -1;
    return position < 0 ? term : pattern.get(position);
  }

  /** Returns the value of {@code sq:from} as Turtle. */
  public String fromText(Function<Node, String> format) {
    return text(from, format);
  }

  /** Returns the value of {@code sq:to} as Turtle. */
  public String toText(Function<Node, String> format) {
    return text(to, format);
  }

  private String text(List<Node> side, Function<Node, String> format) {
    if (side.size() == 1) {
      return format.apply(side.get(0));
    }
    List<Node> blanks =
        Stream.concat(from.stream(), to.stream()).filter(Node::isVariable).distinct().toList();
    List<String> patterns = new ArrayList<>();
    for (int i = 0; i < side.size(); i += 3) {
      patterns.add(
          side.subList(i, i + 3).stream()
              .map(term -> term.isVariable() ? "_:b" + blanks.indexOf(term) : format.apply(term))
              .collect(Collectors.joining(" ", "(", ")")));
    }
    return patterns.size() == 1 ? patterns.get(0) : "(" + String.join(" ", patterns) + ")";
  }
}
