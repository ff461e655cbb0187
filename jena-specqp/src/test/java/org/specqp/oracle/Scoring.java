package org.specqp.oracle;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.specqp.SQ;
import org.specqp.Settings;

/** The raw scores of triples, worked out from their definition. A null subjectScore is none. */
public record Scoring(List<Node> properties, Node subjectScore, double defaultScore) {
  public static final Node POPULARITY = Syntax.iri("popularity");
  public static final Node CONFIDENCE = Syntax.iri("confidence");
  public static final Node SCORE = NodeFactory.createURI(SQ.SCORE);
  public static final Node INLINKS = NodeFactory.createURI(SQ.INLINKS);
  public static final Scoring DEFAULT = new Scoring(List.of(SCORE), null, 1);

  static final List<Node> CLASSIC =
      List.of(RDF.Nodes.subject, RDF.Nodes.predicate, RDF.Nodes.object);
  static final List<Node> AXIOM =
      Stream.of("Source", "Property", "Target")
          .map(part -> NodeFactory.createURI("http://www.w3.org/2002/07/owl#annotated" + part))
          .toList();

  public Settings settings() {
    return Settings.defaults()
        .withScoreProperties(properties.stream().map(Node::getURI).toArray(String[]::new))
        .withSubjectScore(subjectScore == null ? Settings.NONE : subjectScore.getURI())
        .withDefaultScore(defaultScore);
  }

  boolean isBookkeeping(Node predicate) {
    return RDF.Nodes.reifies.equals(predicate)
        || CLASSIC.contains(predicate)
        || properties.contains(predicate);
  }

  /** Scores each of the chosen graphs by itself, and keeps a triple's highest score. */
  public Map<Triple, Double> scores(Collection<Quad> quads, Predicate<Node> graphs) {
    Map<Triple, Double> merged = new HashMap<>();
    quads.stream()
        .filter(quad -> graphs.test(quad.getGraph()))
        .collect(
            Collectors.groupingBy(
                Quad::getGraph, Collectors.mapping(Quad::asTriple, Collectors.toSet())))
        .values()
        .forEach(graph -> scores(graph).forEach((t, score) -> merged.merge(t, score, Math::max)));
    return merged;
  }

  private Map<Triple, Double> scores(Set<Triple> graph) {
    Map<Node, List<Triple>> bySubject =
        graph.stream().collect(Collectors.groupingBy(Triple::getSubject));
    Map<Triple, Double> annotated = new HashMap<>();
    Map<Node, Double> ofSubject = new HashMap<>();
    for (Triple triple : graph) {
      if (properties.contains(triple.getPredicate())) {
        for (Triple reified : reifiedBy(bySubject.get(triple.getSubject()))) {
          annotated.merge(reified, number(triple.getObject()), Math::max);
        }
      }
      if (INLINKS.equals(subjectScore)) {
        ofSubject.putIfAbsent(triple.getSubject(), 0.0);
        if (!isBookkeeping(triple.getPredicate())) {
          ofSubject.merge(triple.getObject(), 1.0, Double::sum);
        }
      } else if (triple.getPredicate().equals(subjectScore)) {
        ofSubject.merge(triple.getSubject(), number(triple.getObject()), Math::max);
      }
    }
    Map<Triple, Double> scores = new HashMap<>();
    for (Triple triple : graph) {
      double otherwise = ofSubject.getOrDefault(triple.getSubject(), defaultScore);
      scores.put(triple, annotated.getOrDefault(triple, otherwise));
    }
    return scores;
  }

  private static List<Triple> reifiedBy(List<Triple> reifier) {
    List<Triple> reified = new ArrayList<>();
    for (Node term : values(reifier, RDF.Nodes.reifies)) {
      if (term.isTripleTerm()) {
        reified.add(term.getTriple());
      }
    }
    if (reifier.get(0).getSubject().isTripleTerm()) {
      reified.add(reifier.get(0).getSubject().getTriple());
    }
    for (List<Node> parts : List.of(CLASSIC, AXIOM)) {
      for (Node subject : values(reifier, parts.get(0))) {
        for (Node predicate : values(reifier, parts.get(1))) {
          for (Node object : values(reifier, parts.get(2))) {
            reified.add(Triple.create(subject, predicate, object));
          }
        }
      }
    }
    return reified;
  }

  private static List<Node> values(List<Triple> triples, Node predicate) {
    return triples.stream()
        .filter(triple -> triple.getPredicate().equals(predicate))
        .map(Triple::getObject)
        .toList();
  }

  private static double number(Node literal) {
    return Double.parseDouble(literal.getLiteralLexicalForm());
  }
}
