package org.specqp.oracle;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** A relaxation rule, as the oracle reads it. */
public sealed interface Rule {
  double weight();

  /** Returns each way to apply the rule to a pattern: one pattern, or the parts of a chain. */
  List<List<Triple>> apply(Triple pattern, Supplier<Node> hiddenVariables);

  /** Writes the rule as Turtle about the given subject; its blank nodes get the suffix. */
  String turtle(String subject, int suffix);

  static String turtle(Collection<Rule> rules) {
    StringBuilder text = new StringBuilder();
    int number = 0;
    for (Rule rule : rules) {
      text.append(rule.turtle("[]", number++));
    }
    return text.toString();
  }

  private static String statement(String subject, String from, String to, double weight) {
    return subject + " sq:from " + from + " ; sq:to " + to + " ; sq:weight " + weight + " .\n";
  }

  /** Replaces one occurrence of a term. */
  record OfTerm(Node from, Node to, double weight) implements Rule {
    @Override
    public List<List<Triple>> apply(Triple pattern, Supplier<Node> hiddenVariables) {
      List<List<Triple>> results = new ArrayList<>();
      for (int position = 0; position < 3; position++) {
        List<Node> terms = new ArrayList<>(Syntax.terms(pattern));
        if (terms.set(position, to).equals(from)) {
          results.add(List.of(Syntax.triple(terms)));
        }
      }
      return results;
    }

    @Override
    public String turtle(String subject, int suffix) {
      return statement(subject, Syntax.text(from), Syntax.text(to), weight);
    }
  }

  /** Replaces a pattern by a pattern or a chain. Variables stand for the rule's blank nodes. */
  record OfPattern(Triple from, List<Triple> to, double weight) implements Rule {
    @Override
    public List<List<Triple>> apply(Triple pattern, Supplier<Node> hiddenVariables) {
      Map<Node, Node> bound = new HashMap<>();
      for (int position = 0; position < 3; position++) {
        Node wanted = Syntax.terms(from).get(position);
        Node found = Syntax.terms(pattern).get(position);
        if (!found.equals(
            wanted.isVariable() ? bound.computeIfAbsent(wanted, v -> found) : wanted)) {
          return List.of();
        }
      }
      List<Triple> parts = new ArrayList<>();
      for (Triple part : to) {
        List<Node> terms = new ArrayList<>(Syntax.terms(part));
        terms.replaceAll(
            term ->
                term.isVariable() ? bound.computeIfAbsent(term, v -> hiddenVariables.get()) : term);
        parts.add(Syntax.triple(terms));
      }
      boolean keepsVariables =
          Oracle.variables(parts).containsAll(Oracle.variables(List.of(pattern)));
      return keepsVariables ? List.of(parts) : List.of();
    }

    @Override
    public String turtle(String subject, int suffix) {
      String parts = to.stream().map(part -> list(part, suffix)).collect(Collectors.joining(" "));
      return statement(
          subject, list(from, suffix), to.size() == 1 ? parts : "(" + parts + ")", weight);
    }

    private static String list(Triple pattern, int suffix) {
      return Syntax.terms(pattern).stream()
          .map(term -> term.isVariable() ? "_:" + term.getName() + suffix : Syntax.text(term))
          .collect(Collectors.joining(" ", "(", ")"));
    }
  }
}
