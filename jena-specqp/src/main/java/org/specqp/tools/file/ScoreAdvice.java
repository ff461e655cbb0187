package org.specqp.tools.file;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.specqp.SQ;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;

/** The properties that could score a dataset, judged from a sample of it. */
public record ScoreAdvice(Optional<Node> onReifiers, Optional<Node> onSubjects) {
  private static final String WIKIBASE = "http://wikiba.se/ontology#";

  public static final Node SITELINKS = NodeFactory.createURI(WIKIBASE + "sitelinks");
  public static final Node ABOUT = NodeFactory.createURI("http://schema.org/about");

  private static final int REIFIERS = 1_000;
  private static final int STATEMENTS = 100_000;
  private static final int PAGES = 100;

  /** Looks for the commonest numeric properties, in a read transaction. */
  public static ScoreAdvice sample(DatasetGraph data) {
    return data.calculateRead(() -> new ScoreAdvice(onReifiers(data), onSubjects(data)));
  }

  /** Tells whether a property is on pages about entities, and not on those entities. */
  public static boolean isOnlyOnPages(DatasetGraph data, Node property) {
    return data.calculateRead(
        () -> {
          List<Quad> links =
              data.stream(Node.ANY, Node.ANY, property, Node.ANY)
                  .limit(PAGES)
                  .flatMap(quad -> data.stream(quad.getGraph(), quad.getSubject(), ABOUT, Node.ANY))
                  .toList();
          return !links.isEmpty()
              && links.stream()
                  .noneMatch(link -> data.contains(Node.ANY, link.getObject(), property, Node.ANY));
        });
  }

  /** Wikidata's dumps are full of precisions, bounds and revisions, which measure no entity. */
  private static boolean isMetadata(DatasetGraph data, Quad quad) {
    Node property = quad.getPredicate();
    return (property.getURI().startsWith(WIKIBASE) && !property.equals(SITELINKS))
        || ((property.equals(SITELINKS) || property.hasURI("http://schema.org/version"))
            && data.contains(quad.getGraph(), quad.getSubject(), ABOUT, Node.ANY));
  }

  private static Optional<Node> onReifiers(DatasetGraph data) {
    Stream<Quad> linked =
        DataChecks.links()
            .flatMap(link -> data.stream(Node.ANY, Node.ANY, link, Node.ANY).limit(REIFIERS))
            .flatMap(link -> data.stream(link.getGraph(), link.getSubject(), Node.ANY, Node.ANY));
    Stream<Quad> quoted =
        Iter.asStream(data.find())
            .limit(STATEMENTS)
            .filter(quad -> quad.getSubject().isTripleTerm());
    return commonest(
        Stream.concat(linked, quoted)
            .filter(
                quad ->
                    isNumeric(quad) && !ScoreSettings.REIFICATION.contains(quad.getPredicate())));
  }

  private static Optional<Node> onSubjects(DatasetGraph data) {
    return commonest(
        Iter.asStream(data.find())
            .limit(STATEMENTS)
            .filter(quad -> isNumeric(quad) && !isMetadata(data, quad))
            .filter(quad -> !DataChecks.isReifier(data, quad.getGraph(), quad.getSubject())));
  }

  private static boolean isNumeric(Quad quad) {
    return Scores.parse(quad.getObject()) != Scores.ABSENT
        && (quad.getPredicate().hasURI(SQ.SCORE)
            || !quad.getPredicate().getURI().startsWith(SQ.NS));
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
