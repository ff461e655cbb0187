package org.specqp.oracle;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.specqp.SQ;
import org.specqp.oracle.Oracle.Alternative;

/**
 * Spells a pattern's words out: it relaxes the pattern for every fitting term of the data and the
 * rules, and for the string of the very words. A variable that is bound to the term takes its
 * place, for the divisor. That place is where the rules carry any term; if it takes this very term
 * to reach an alternative, it is wherever the term stands.
 */
final class WordAlternatives {
  private final Triple pattern;
  private final Function<Triple, Set<Alternative>> relax;

  /** For the subject and the object, if they are words, each term's fit. */
  private final Map<Integer, Map<Node, Double>> fits = new HashMap<>();

  WordAlternatives(
      Triple pattern,
      Collection<Triple> data,
      Scoring scoring,
      List<Rule> rules,
      Function<Triple, Set<Alternative>> relax) {
    this.pattern = pattern;
    this.relax = relax;
    for (int end : List.of(0, 2)) {
      Node words = Syntax.terms(pattern).get(end);
      if (isWords(words)) {
        Set<Node> place = new HashSet<>();
        Set<Node> terms = new LinkedHashSet<>(Syntax.terms(pattern));
        for (Triple triple : data) {
          terms.addAll(Syntax.terms(triple));
          if (pattern.getPredicate().isVariable()
              ? !scoring.isBookkeeping(triple.getPredicate())
              : pattern.getPredicate().equals(triple.getPredicate())) {
            place.add(Syntax.terms(triple).get(end));
          }
        }
        if (!rules.isEmpty()) {
          Syntax.quads(Rule.turtle(rules)).forEach(quad -> terms.add(quad.getObject()));
        }
        NaiveFit fit = new NaiveFit(words.getLiteralLexicalForm(), place, data);
        Map<Node, Double> fitting = new HashMap<>();
        terms.forEach(term -> fitting.put(term, fit.of(term)));
        fitting.values().removeIf(value -> value == 0);
        fitting.put(any(end), 1.0);
        fits.put(end, fitting);
      }
    }
  }

  static boolean isWords(Node term) {
    return term.isLiteral() && term.getLiteralDatatypeURI().equals(SQ.WORDS);
  }

  /** Stands for the string of the very words, which no triple and no rule has. */
  private static Node any(int end) {
    return NodeFactory.createURI("urn:words:" + end);
  }

  private Map<Node, Double> fits(int end) {
    return fits.getOrDefault(end, Map.of(Syntax.terms(pattern).get(end), 1.0));
  }

  Collection<Alternative> all() {
    if (fits.isEmpty()) {
      return relax.apply(pattern);
    }
    List<Alternative> all = new ArrayList<>();
    Node subject = fits.containsKey(0) ? any(0) : pattern.getSubject();
    Node object = fits.containsKey(2) ? any(2) : pattern.getObject();
    Set<Alternative> general = relax.apply(Triple.create(subject, pattern.getPredicate(), object));
    for (Node s : fits(0).keySet()) {
      for (Node o : fits(2).keySet()) {
        double fit = fits(0).get(s) * fits(2).get(o);
        Map<Object, Double> reached = new HashMap<>();
        for (Alternative each : general) {
          all.add(opened(each, List.of(subject, subject, object), List.of(s, s, o), fit));
          List<Triple> parts =
              changed(each.parts(), t -> t.equals(any(0)) ? s : t.equals(any(2)) ? o : t);
          reached.merge(key(parts, each), each.weight(), Math::max);
        }
        for (Alternative each : relax.apply(Triple.create(s, pattern.getPredicate(), o))) {
          if (each.weight() > reached.getOrDefault(key(each.parts(), each), -1.0)) {
            all.add(opened(each, List.of(s, s, o), List.of(s, s, o), fit));
          }
        }
      }
    }
    return all;
  }

  private Alternative opened(Alternative start, List<Node> held, List<Node> values, double fit) {
    List<Triple> parts = start.parts();
    Map<Var, Node> bound = new HashMap<>(start.bound());
    for (int end : fits.keySet()) {
      Var variable = Var.alloc("words" + end);
      parts = changed(parts, term -> term.equals(held.get(end)) ? variable : term);
      bound.put(variable, values.get(end));
    }
    return new Alternative(parts, fit * start.weight(), bound, true);
  }

  private static Object key(List<Triple> parts, Alternative alternative) {
    Map<Node, Node> names = new HashMap<>();
    UnaryOperator<Node> numbered =
        term ->
            term.isVariable() && term.getName().startsWith("hidden")
                ? names.computeIfAbsent(term, key -> Var.alloc("hidden" + names.size()))
                : term;
    return List.of(changed(parts, numbered), alternative.bound());
  }

  private static List<Triple> changed(List<Triple> parts, UnaryOperator<Node> change) {
    return parts.stream()
        .map(part -> Syntax.triple(Syntax.terms(part).stream().map(change).toList()))
        .toList();
  }
}
