package org.specqp.input;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.specqp.store.Scores;

/** The properties that could score a dataset, judged from a sample of it. */
public record ScoreAdvice(Optional<Node> onReifiers, Optional<Node> onSubjects) {
  private static final int REIFIERS = 1_000;
  private static final int STATEMENTS = 100_000;

  /** Looks for the commonest numeric properties, in a read transaction. */
  public static ScoreAdvice sample(DatasetGraph data) {
    return data.calculateRead(() -> new ScoreAdvice(onReifiers(data), onSubjects(data)));
  }

  private static Optional<Node> onReifiers(DatasetGraph data) {
    return commonest(
        Stream.of(RDF.Nodes.reifies, RDF.Nodes.subject)
            .flatMap(
                link ->
                    Iter.asStream(data.find(Node.ANY, Node.ANY, link, Node.ANY)).limit(REIFIERS))
            .flatMap(link -> data.stream(link.getGraph(), link.getSubject(), Node.ANY, Node.ANY))
            .filter(quad -> isNumeric(quad) && !quad.getPredicate().equals(RDF.Nodes.object)));
  }

  private static Optional<Node> onSubjects(DatasetGraph data) {
    return commonest(
        Iter.asStream(data.find())
            .limit(STATEMENTS)
            .filter(ScoreAdvice::isNumeric)
            .filter(quad -> !DataChecks.isReifier(data, quad.getGraph(), quad.getSubject())));
  }

  private static boolean isNumeric(Quad quad) {
    return Scores.parse(quad.getObject()) != Scores.ABSENT;
  }

  private static Optional<Node> commonest(Stream<Quad> quads) {
    Map<Node, Integer> counts = new HashMap<>();
    quads.forEach(quad -> counts.merge(quad.getPredicate(), 1, Integer::sum));
    return counts.keySet().stream()
        .min(
            Comparator.comparing((Node key) -> -counts.getOrDefault(key, 0))
                .thenComparing(Node::getURI));
  }
}
