package org.specqp.fuseki.page;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.vocabulary.RDF;
import org.specqp.SQ;
import org.specqp.SpecQP;

/**
 * Makes up a ranked query that has answers: a star of features that many subjects of a sample
 * share, preferring those that a rule relaxes.
 */
final class StarterQuery {
  private static final int SAMPLE = 5000;
  private static final int CANDIDATES = 20;
  private static final int PATTERNS = 3;
  private static final String SAMPLED =
      "?s ?p ?o FILTER(!isBlank(?o) && !isTriple(?o) && (isIRI(?s) || isIRI(?o)) && ?p NOT IN (<%s>, <%s>, <%s>, <%s>))"
          .formatted(SQ.SCORE, RDF.subject, RDF.predicate, RDF.object);

  private final Lookups lookups;
  private boolean inNamedGraphs;

  /** The subjects in the sample that have one predicate and object. */
  private record Feature(Node predicate, Node object, Set<Node> subjects) {}

  StarterQuery(Lookups lookups) {
    this.lookups = lookups;
  }

  String text() {
    List<Binding> sample = lookups.select("SELECT * { " + SAMPLED + " } LIMIT " + SAMPLE);
    if (sample.isEmpty()) {
      sample = lookups.select("SELECT * { GRAPH ?g { " + SAMPLED + " } } LIMIT " + SAMPLE);
      inNamedGraphs = !sample.isEmpty();
    }
    List<Feature> star = star(features(sample));
    Map<Node, String> labels = Labels.of(star.stream().map(Feature::object).toList(), lookups);
    QueryText query = new QueryText(lookups.dataset(), Map.of());
    for (Feature feature : star) {
      query.add(
          "?x " + query.predicate(feature.predicate()) + " " + query.term(feature.object()) + " .",
          labels.get(feature.object()));
    }
    if (star.isEmpty()) {
      query.add("?x ?property ?value .", null);
    }
    return query.ranked(inNamedGraphs);
  }

  /** Returns the most common features of one graph: those with rules first, then by frequency. */
  private List<Feature> features(List<Binding> sample) {
    Map<List<Node>, Feature> features = new LinkedHashMap<>();
    for (Binding row : sample) {
      Node predicate = row.get("p");
      Node object = row.get("o");
      boolean inFirstGraph = !inNamedGraphs || row.get("g").equals(sample.get(0).get("g"));
      if (inFirstGraph
          && object.isURI()
          && QueryText.isWritable(predicate)
          && QueryText.isWritable(object)) {
        features
            .computeIfAbsent(
                List.of(predicate, object), key -> new Feature(predicate, object, new HashSet<>()))
            .subjects()
            .add(row.get("s"));
      }
    }
    List<Feature> relaxed = new ArrayList<>();
    List<Feature> others = new ArrayList<>();
    features.values().stream()
        .sorted(Comparator.comparing((Feature feature) -> -feature.subjects().size()))
        .limit(CANDIDATES)
        .forEachOrdered(feature -> (hasRules(feature) ? relaxed : others).add(feature));
    relaxed.addAll(others);
    return relaxed;
  }

  private static List<Feature> star(List<Feature> candidates) {
    List<Feature> star = new ArrayList<>();
    Set<Node> answers = new HashSet<>();
    for (Feature feature : candidates) {
      Set<Node> remaining = new HashSet<>(feature.subjects());
      if (!star.isEmpty()) {
        remaining.retainAll(answers);
      }
      if (star.size() < PATTERNS && remaining.size() >= (star.isEmpty() ? 1 : 2)) {
        star.add(feature);
        answers = remaining;
      }
    }
    return star;
  }

  private boolean hasRules(Feature feature) {
    String group =
        "{ ?x <%s> <%s> BIND(<%s>() AS ?score) }"
            .formatted(feature.predicate().getURI(), feature.object().getURI(), SQ.SCORE);
    String text = "SELECT * { " + (inNamedGraphs ? "GRAPH ?g " : "") + group + " } LIMIT 1";
    try (QueryExec execution = lookups.executions().apply(QueryFactory.create(text))) {
      JsonElement plan = JsonParser.parseString(SpecQP.explain(execution).toJson());
      return members(plan, "groups").stream()
          .flatMap(ranked -> members(ranked, "patterns").stream())
          .anyMatch(pattern -> !members(pattern, "relaxations").isEmpty());
    }
  }

  private static List<JsonElement> members(JsonElement object, String name) {
    return object.getAsJsonObject().getAsJsonArray(name).asList();
  }
}
