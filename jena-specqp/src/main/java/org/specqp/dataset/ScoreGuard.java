package org.specqp.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;

/** Finds the invalid scores that a write brings to a dataset that has no index to do so. */
record ScoreGuard(ScoreSettings settings) {
  /** Tells whether adding a triple can give a triple an invalid score. */
  boolean concerns(Triple added) {
    return ScoreSettings.REIFICATION.contains(added.getPredicate()) || isInvalid(added);
  }

  private boolean isInvalid(Triple triple) {
    Node property = triple.getPredicate();
    return (settings.properties().contains(property) || property.equals(settings.subjectProperty()))
        && Scores.parse(triple.getObject()) < 0;
  }

  /** Describes what is wrong if a graph has this triple, or returns null if nothing is. */
  @Nullable String problem(Graph graph, Triple added) {
    List<Triple> statements = new ArrayList<>(List.of(added));
    graph.find(added.getSubject(), Node.ANY, Node.ANY).forEach(statements::add);
    for (Triple statement : isInvalid(added) ? List.of(added) : statements) {
      boolean ofSubject = statement.getPredicate().equals(settings.subjectProperty());
      if (isInvalid(statement) && (!ofSubject || statement.equals(added))) {
        Node owner = ofSubject ? statement.getSubject() : reified(statements);
        if (owner != null) {
          return "%s has %s %s"
              .formatted(
                  NodeFmtLib.strNT(owner),
                  NodeFmtLib.strNT(statement.getPredicate()),
                  NodeFmtLib.strTTL(statement.getObject()));
        }
      }
    }
    return null;
  }

  private static @Nullable Node reified(List<Triple> statements) {
    for (Node term :
        Arrays.asList(value(statements, RDF.Nodes.reifies), statements.get(0).getSubject())) {
      if (term != null && term.isTripleTerm()) {
        return term;
      }
    }
    for (List<Node> parts : ScoreSettings.BY_PARTS) {
      Node subject = value(statements, parts.get(0));
      Node predicate = value(statements, parts.get(1));
      Node object = value(statements, parts.get(2));
      if (subject != null && predicate != null && object != null) {
        return NodeFactory.createTripleTerm(subject, predicate, object);
      }
    }
    return null;
  }

  private static @Nullable Node value(List<Triple> statements, Node property) {
    return statements.stream()
        .filter(statement -> statement.getPredicate().equals(property))
        .map(Triple::getObject)
        .findFirst()
        .orElse(null);
  }
}
