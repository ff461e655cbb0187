package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/**
 * What may stand in for what, at what price. A term rule has one term on each side. Otherwise
 * {@code from} is the three terms of a pattern and {@code to} those of one or more patterns, with
 * variables in place of its blank nodes. A near rule has its predicate as {@code from} and its
 * scale as {@code to}.
 */
public record Rule(
    List<Node> from, List<Node> to, double weight, @Nullable String label, Form form) {
  /** How a rule applies. Only the result of a plain rule is relaxed further. */
  public enum Form {
    PLAIN,
    BINDS,
    NEAR
  }

  /**
   * What a rule makes of a pattern.
   *
   * @param bound the values that it gives the query's variables
   */
  record Rewrite(List<Triple> parts, Map<Var, Node> bound) {}

  public Rule(List<Node> from, List<Node> to, double weight, @Nullable String label) {
    this(from, to, weight, label, Form.PLAIN);
  }

  /**
   * Returns everything that one application makes of a pattern. A placeholder that is left in a
   * result is a hidden variable.
   */
  List<Rewrite> rewrite(Triple pattern) {
    List<Node> terms = Patterns.terms(pattern);
    if (form == Form.NEAR) {
      boolean applies =
          from.get(0).equals(pattern.getPredicate()) && scale().measures(pattern.getObject());
      return applies ? List.of(new Rewrite(List.of(pattern), Map.of())) : List.of();
    }
    return from.size() == 1 ? replaceTerm(terms) : replacePattern(terms);
  }

  /** Returns the scale of a near rule. */
  public Scale scale() {
    return Objects.requireNonNull(Scale.of(to.get(0)));
  }

  private List<Rewrite> replaceTerm(List<Node> terms) {
    List<Rewrite> results = new ArrayList<>(1);
    for (int position = 0; position < terms.size(); position++) {
      if (terms.get(position).equals(from.get(0))) {
        Node[] changed = terms.toArray(new Node[0]);
        changed[position] = to.get(0);
        results.add(
            new Rewrite(List.of(Triple.create(changed[0], changed[1], changed[2])), Map.of()));
      }
    }
    return results;
  }

  private List<Rewrite> replacePattern(List<Node> terms) {
    Map<Var, Node> bound = Map.of();
    for (int i = 0; i < terms.size(); i++) {
      Node wanted = from.get(i);
      if (form == Form.BINDS
          && i != 1
          && !wanted.isVariable()
          && terms.get(i) instanceof Var variable
          && !Patterns.isHidden(variable)) {
        if (!bound.getOrDefault(variable, wanted).equals(wanted)) {
          return List.of();
        }
        bound =
            bound.isEmpty() || bound.containsKey(variable)
                ? Map.of(variable, wanted)
                : Map.of(variable, wanted, (Var) terms.get(0), from.get(0));
      } else if (!fill(wanted, terms).equals(terms.get(i))) {
        return List.of();
      }
    }
    List<Triple> parts = new ArrayList<>(to.size() / 3);
    for (int i = 0; i < to.size(); i += 3) {
      parts.add(
          Triple.create(
              fill(to.get(i), terms), fill(to.get(i + 1), terms), fill(to.get(i + 2), terms)));
    }
    return List.of(new Rewrite(parts, bound));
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
