package org.specqp.query.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.util.FmtUtils;
import org.apache.jena.vocabulary.RDF;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.query.exec.Importance;
import org.specqp.rank.rules.Patterns;

/**
 * Takes {@code sq:required} and {@code sq:boost} out of a ranked group. The parser has spelled
 * {@code ?s :p ?o {| sq:boost 2 |}} as three patterns: that one, {@code _:r rdf:reifies <<( ?s :p
 * ?o )>>}, and {@code _:r sq:boost 2}.
 */
final class Annotations {
  private Annotations() {}

  static boolean isImportance(Node predicate) {
    return predicate.hasURI(SQ.BOOST) || predicate.hasURI(SQ.REQUIRED);
  }

  static BadInputException misplaced(Node predicate) {
    String name = name(predicate);
    return new BadInputException(
        "%s says how a ranked pattern counts, and means nothing elsewhere. Write it as in ?x :tag :mail {| %s %s |}, before the BIND of sq:score() and in its group."
            .formatted(name, name, predicate.hasURI(SQ.BOOST) ? "2" : "true"));
  }

  private static String name(Node predicate) {
    return predicate.getURI().replace(SQ.NS, "sq:");
  }

  /** Returns the patterns that are left, each once and in order, with how they count. */
  static Map<Triple, Importance> read(List<Triple> written) {
    Map<Node, Importance> byReifier = new HashMap<>();
    List<Triple> others = new ArrayList<>();
    for (Triple pattern : written) {
      if (!isImportance(pattern.getPredicate())) {
        others.add(pattern);
      }
    }
    Map<Triple, List<Importance>> annotated = new HashMap<>();
    Set<Triple> spent = new HashSet<>();
    for (Triple annotation : written) {
      if (isImportance(annotation.getPredicate())) {
        Triple link = link(annotation, others);
        byReifier.merge(annotation.getSubject(), value(annotation), Importance::max);
        spent.add(link);
      }
    }
    for (Triple link : spent) {
      annotated
          .computeIfAbsent(link.getObject().getTriple(), key -> new ArrayList<>())
          .add(Objects.requireNonNull(byReifier.get(link.getSubject())));
    }
    // A reifier that has a name, or other annotations, is still asked for.
    spent.removeIf(
        link ->
            !Var.isBlankNodeVar(link.getSubject())
                || others.stream()
                    .anyMatch(
                        other ->
                            !other.equals(link)
                                && Patterns.variables(List.of(other)).contains(link.getSubject())));
    Map<Triple, Importance> patterns = new LinkedHashMap<>();
    for (Triple pattern : others) {
      if (!spent.contains(pattern)) {
        patterns.computeIfAbsent(
            pattern,
            key ->
                highest(
                    annotated.getOrDefault(key, List.of()), Collections.frequency(others, key)));
      }
    }
    return patterns;
  }

  /** Returns the pattern by which an annotation's subject reifies a ranked pattern. */
  private static Triple link(Triple annotation, List<Triple> patterns) {
    return patterns.stream()
        .filter(
            each ->
                each.getSubject().equals(annotation.getSubject())
                    && each.getPredicate().equals(RDF.Nodes.reifies)
                    && each.getObject().isTripleTerm()
                    && patterns.contains(each.getObject().getTriple()))
        .findFirst()
        .orElseThrow(() -> misplaced(annotation.getPredicate()));
  }

  /** Until all of a reifier's annotations are read, a boost that it does not give is negative. */
  private static Importance value(Triple annotation) {
    Node object = annotation.getObject();
    NodeValue value = object.isLiteral() ? NodeValue.makeNode(object) : NodeValue.nvEmptyString;
    boolean isBoost = annotation.getPredicate().hasURI(SQ.BOOST);
    if (!isBoost && value.isBoolean()) {
      return new Importance(-1, value.getBoolean());
    }
    if (isBoost
        && value.isNumber()
        && Double.isFinite(value.getDouble())
        && value.getDouble() >= 0) {
      return new Importance(value.getDouble() + 0.0, false);
    }
    throw new BadInputException(
        "%s must be %s, not %s."
            .formatted(
                name(annotation.getPredicate()),
                isBoost ? "a finite number, 0 or more" : "true or false",
                FmtUtils.stringForNode(object)));
  }

  /** Each time that a pattern is written without a boost, it has the boost 1. */
  private static Importance highest(List<Importance> annotations, int timesWritten) {
    List<Importance> boosted = annotations.stream().filter(each -> each.boost() >= 0).toList();
    Importance start = new Importance(boosted.size() < timesWritten ? 1 : 0, false);
    return annotations.stream().reduce(start, Importance::max);
  }
}
