package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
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

  public Rule(List<Node> from, List<Node> to, double weight, @Nullable String label) {
    this(from, to, weight, label, Form.PLAIN);
  }

  /**
   * Reports all that one application makes of an alternative's one part, if it keeps some
   * variables.
   */
  void apply(Alternative source, List<Var> variables, Consumer<Alternative> action) {
    List<Node> terms = Patterns.terms(source.parts().get(0));
    if (form == Form.NEAR) {
      if (from.get(0).equals(terms.get(1)) && scale().measures(terms.get(2))) {
        action.accept(source.then(this, source.parts(), Map.of()));
      }
    } else if (from.size() == 1) {
      for (int position = 0; position < terms.size(); position++) {
        if (terms.get(position).equals(from.get(0))) {
          Node[] changed = terms.toArray(new Node[0]);
          changed[position] = to.get(0);
          Triple part = Triple.create(changed[0], changed[1], changed[2]);
          action.accept(source.then(this, List.of(part), Map.of()));
        }
      }
    } else {
      Map<Var, Node> bound = match(terms);
      if (bound != null && keepsAll(variables, bound, terms)) {
        action.accept(source.then(this, parts(terms), bound));
      }
    }
  }

  /** Returns the scale of a near rule. */
  public Scale scale() {
    return Objects.requireNonNull(Scale.of(to.get(0)));
  }

  /** Returns the values that it gives a pattern's variables, or null if it does not apply. */
  private @Nullable Map<Var, Node> match(List<Node> terms) {
    Map<Var, Node> bound = Map.of();
    for (int i = 0; i < terms.size(); i++) {
      Node wanted = from.get(i);
      if (form == Form.BINDS
          && i != 1
          && !wanted.isVariable()
          && terms.get(i) instanceof Var variable
          && !Patterns.isHidden(variable)) {
        if (!bound.getOrDefault(variable, wanted).equals(wanted)) {
          return null;
        }
        bound =
            bound.isEmpty() || bound.containsKey(variable)
                ? Map.of(variable, wanted)
                : Map.of(variable, wanted, (Var) terms.get(0), from.get(0));
      } else if (!fill(wanted, terms).equals(terms.get(i))) {
        return null;
      }
    }
    return bound;
  }

  private boolean keepsAll(List<Var> variables, Map<Var, Node> bound, List<Node> terms) {
    for (Var variable : variables) {
      boolean kept = bound.containsKey(variable);
      for (int i = 0; !kept && i < to.size(); i++) {
        kept = Patterns.mentions(fill(to.get(i), terms), variable);
      }
      if (!kept) {
        return false;
      }
    }
    return true;
  }

  /** Names hidden variables by their order, so that equal alternatives are equal. */
  private List<Triple> parts(List<Node> terms) {
    List<Node> hidden = new ArrayList<>(0);
    Node[] all = new Node[to.size()];
    for (int i = 0; i < all.length; i++) {
      all[i] = fill(to.get(i), terms);
      if (Patterns.isHidden(all[i])) {
        if (!hidden.contains(all[i])) {
          hidden.add(all[i]);
        }
        all[i] = Patterns.hidden(hidden.indexOf(all[i]));
      }
    }
    List<Triple> parts = new ArrayList<>(all.length / 3);
    for (int i = 0; i < all.length; i += 3) {
      parts.add(Triple.create(all[i], all[i + 1], all[i + 2]));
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
