package org.specqp.tools.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;

/** Finds invalid scores and misspelt {@code sq:} terms while their line is still known. */
public final class DataChecks {
  private static final Set<String> PROPERTIES = Set.of(SQ.SCORE, SQ.FROM, SQ.TO, SQ.WEIGHT);
  private static final int MAX_SUSPECTS = 10_000;

  /** A value that is an invalid score if its subject turns out to be a reifier. */
  private record Suspect(Quad quad, Place place) {}

  private final @Nullable DatasetGraph data;
  private final ScoreSettings scores;
  private final boolean lenient;
  private final Warnings warnings;
  private final List<Suspect> suspects = new ArrayList<>();

  /** The data is what has been loaded so far, if that can be asked. */
  public DataChecks(
      @Nullable DatasetGraph data,
      ScoreSettings scores,
      boolean lenient,
      Consumer<String> warnings) {
    this.lenient = lenient;
    this.warnings = new Warnings(warnings);
    this.data = data;
    this.scores = scores;
  }

  public void check(Quad quad, String file, long line) {
    Node predicate = quad.getPredicate();
    Node object = quad.getObject();
    if (isOurs(predicate) && !PROPERTIES.contains(predicate.getURI())) {
      unknown(predicate, new Place(file, line));
    }
    if (predicate.equals(RDF.Nodes.type) && isOurs(object) && !object.hasURI(SQ.RULE)) {
      unknown(object, new Place(file, line));
    }
    boolean always = predicate.hasURI(SQ.SCORE) || predicate.equals(scores.subjectProperty());
    if ((always || scores.properties().contains(predicate)) && isInvalid(quad)) {
      if (always || (data != null && isOnReifier(data, quad))) {
        invalid(quad, new Place(file, line));
      } else if (suspects.size() < MAX_SUSPECTS) {
        suspects.add(new Suspect(quad, new Place(file, line)));
      }
    }
  }

  public boolean isScore(Quad quad) {
    return scores.properties().contains(quad.getPredicate());
  }

  /** Checks the values that came before the triples that make their subjects reifiers. */
  public void finish(DatasetGraph loaded) {
    for (Suspect suspect : suspects) {
      if (isOnReifier(loaded, suspect.quad())) {
        invalid(suspect.quad(), suspect.place());
      }
    }
    if (suspects.size() == MAX_SUSPECTS) {
      for (Node property : scores.properties()) {
        Iter.iter(loaded.find(Node.ANY, Node.ANY, property, Node.ANY))
            .filter(quad -> isInvalid(quad) && isOnReifier(loaded, quad))
            .forEachRemaining(
                quad -> invalid(quad, new Place(NodeFmtLib.strNT(quad.getSubject()), -1)));
      }
    }
    warnings.finish(more -> more + " more invalid scores or unknown sq: terms");
  }

  /** Stops the load at an invalid score or an unknown term, or warns if the load is lenient. */
  public void refuse(Place place, String problem) {
    if (!lenient) {
      throw place.error(problem + ". Correct it, or pass over it with 'specqp load --lenient'");
    }
    warnings.accept(place.say(problem));
  }

  private static boolean isOnReifier(DatasetGraph data, Quad quad) {
    return isReifier(data, quad.getGraph(), quad.getSubject());
  }

  static boolean isReifier(DatasetGraph data, Node graph, Node node) {
    return node.isTripleTerm()
        || links().anyMatch(link -> data.contains(graph, node, link, Node.ANY));
  }

  /** Returns the properties of which every reifier has one, unless it is a quoted triple. */
  static Stream<Node> links() {
    return Stream.concat(
        Stream.of(RDF.Nodes.reifies), ScoreSettings.BY_PARTS.stream().map(parts -> parts.get(0)));
  }

  private static boolean isInvalid(Quad quad) {
    return Scores.parse(quad.getObject()) == Scores.ABSENT;
  }

  private static boolean isOurs(Node term) {
    return term.isURI() && term.getURI().startsWith(SQ.NS);
  }

  private void unknown(Node term, Place place) {
    refuse(
        place,
        "unknown term sq:"
            + term.getURI().substring(SQ.NS.length())
            + "; data may use sq:score, and rules sq:from, sq:to, sq:weight and sq:Rule");
  }

  private void invalid(Quad quad, Place place) {
    refuse(
        place,
        String.format(
            "%s is not a valid value of <%s>: %s",
            NodeFmtLib.strTTL(quad.getObject()), quad.getPredicate().getURI(), Scores.ADVICE));
  }
}
