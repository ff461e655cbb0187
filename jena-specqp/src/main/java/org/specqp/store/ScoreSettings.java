package org.specqp.store;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;
import org.specqp.Settings;

/** Where triples get their raw scores, with nothing left unset. An index is built for one. */
public record ScoreSettings(
    List<Node> properties, @Nullable Node subjectScore, double defaultScore) {
  static {
    JenaSystem.init();
  }

  public static final ScoreSettings DEFAULTS =
      new ScoreSettings(List.of(NodeFactory.createURI(SQ.SCORE)), null, 1);

  /** The ways to name a triple by its subject, predicate and object: RDF's, and OWL's. */
  public static final List<List<Node>> BY_PARTS =
      List.of(
          List.of(RDF.Nodes.subject, RDF.Nodes.predicate, RDF.Nodes.object),
          List.of(
              OWL2.annotatedSource.asNode(),
              OWL2.annotatedProperty.asNode(),
              OWL2.annotatedTarget.asNode()));

  /** The properties that tie a reifier to its triple. */
  public static final List<Node> REIFICATION =
      Stream.concat(Stream.of(RDF.Nodes.reifies), BY_PARTS.stream().flatMap(List::stream)).toList();

  public ScoreSettings {
    properties = properties.stream().distinct().sorted(Comparator.comparing(Node::getURI)).toList();
  }

  /** Returns these settings, changed where the given ones are set. */
  public ScoreSettings overriddenBy(Settings given) {
    Node subject = subjectScore;
    if (given.subjectScore().isPresent()) {
      String iri = given.subjectScore().get();
      subject = iri.equals(Settings.NONE) ? null : NodeFactory.createURI(iri);
    }
    return new ScoreSettings(
        given.scoreProperties().isEmpty()
            ? properties
            : given.scoreProperties().stream().map(NodeFactory::createURI).toList(),
        subject,
        given.defaultScore().orElse(defaultScore));
  }

  public boolean countsInlinks() {
    return subjectScore != null && subjectScore.hasURI(SQ.INLINKS);
  }

  /** Returns the numeric property that scores a subject's triples, if one does. */
  public @Nullable Node subjectProperty() {
    return countsInlinks() ? null : subjectScore;
  }

  /** Returns the score of a triple that nothing annotates, and whose subject nothing scores. */
  public double baseScore() {
    return countsInlinks() ? 0 : defaultScore;
  }

  /**
   * Tells whether triples with this predicate only serve to score other triples. Those of an OWL
   * axiom are data too.
   */
  public boolean isBookkeeping(Node predicate) {
    return predicate.equals(RDF.Nodes.reifies)
        || BY_PARTS.get(0).contains(predicate)
        || properties.contains(predicate);
  }

  @Override
  public String toString() {
    return "scoreProperty "
        + properties.stream().map(Node::getURI).collect(Collectors.joining(" "))
        + ", subjectScore "
        + (subjectScore == null ? Settings.NONE : subjectScore.getURI())
        + ", defaultScore "
        + defaultScore;
  }
}
