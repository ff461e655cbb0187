package org.specqp.oracle;

import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;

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
      return apply(pattern, hiddenVariables, Map.of());
    }

    private List<List<Triple>> apply(
        Triple pattern, Supplier<Node> hiddenVariables, Map<Var, Node> given) {
      Map<Node, Node> bound = new HashMap<>();
      for (int position = 0; position < 3; position++) {
        Node wanted = Syntax.terms(from).get(position);
        Node found = Syntax.terms(pattern).get(position);
        boolean isGiven = position != 1 && wanted.equals(given.get(found));
        if (!isGiven
            && !found.equals(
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
      Set<Var> kept = Oracle.variables(parts);
      kept.addAll(given.keySet());
      boolean keepsVariables = kept.containsAll(Oracle.variables(List.of(pattern)));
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

  /** A pattern rule with {@code sq:binds true}. */
  record Binding(OfPattern rule) implements Rule {
    @Override
    public double weight() {
      return rule.weight();
    }

    /** Returns the values that its constants would give the query's variables. */
    Map<Var, Node> values(Triple pattern) {
      Map<Var, Node> values = new HashMap<>();
      for (int position : List.of(0, 2)) {
        Node wanted = Syntax.terms(rule.from()).get(position);
        if (!wanted.isVariable()
            && Syntax.terms(pattern).get(position) instanceof Var variable
            && !variable.getName().startsWith("hidden")) {
          values.put(variable, wanted);
        }
      }
      return values;
    }

    @Override
    public List<List<Triple>> apply(Triple pattern, Supplier<Node> hiddenVariables) {
      return rule.apply(pattern, hiddenVariables, values(pattern));
    }

    @Override
    public String turtle(String subject, int suffix) {
      return rule.turtle(subject + " sq:binds true ;", suffix);
    }
  }

  /**
   * Lets numbers and years, or else dates, stand in for each other. The scale of dates is in days.
   */
  record Near(Node predicate, int scale, boolean ofDates, double weight) implements Rule {
    /** Returns the pattern rules that it stands for. */
    List<Rule> between(Triple pattern, Collection<Triple> data) {
      Node asked = pattern.getObject();
      Var subject = Var.alloc("s");
      return data.stream()
          .map(Triple::getObject)
          .distinct()
          .filter(value -> !value.equals(asked) && !Double.isNaN(place(value) - place(asked)))
          .<Rule>map(
              value ->
                  new OfPattern(
                      Triple.create(subject, predicate, asked),
                      List.of(Triple.create(subject, predicate, value)),
                      weight * Math.pow(2, -Math.abs(place(value) - place(asked)) / scale)))
          .toList();
    }

    private double place(Node term) {
      String type = term.isLiteral() ? term.getLiteralDatatypeURI().replaceAll(".*#", "") : "";
      if (ofDates) {
        return switch (type) {
          case "date" -> LocalDate.parse(term.getLiteralLexicalForm()).toEpochDay();
          case "dateTime" ->
              OffsetDateTime.parse(term.getLiteralLexicalForm()).toEpochSecond() / 86_400.0;
          default -> Double.NaN;
        };
      }
      return List.of("integer", "decimal", "double", "gYear").contains(type)
          ? Double.parseDouble(term.getLiteralLexicalForm())
          : Double.NaN;
    }

    /** Only the rules from {@link #between} apply. */
    @Override
    public List<List<Triple>> apply(Triple pattern, Supplier<Node> hiddenVariables) {
      return List.of();
    }

    @Override
    public String turtle(String subject, int suffix) {
      String distance =
          ofDates ? "'P" + scale + "D'^^xsd:dayTimeDuration" : Integer.toString(scale);
      return "%s sq:near %s ; sq:scale %s ; sq:weight %s .%n"
          .formatted(subject, Syntax.text(predicate), distance, weight);
    }
  }
}
