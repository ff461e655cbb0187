package org.specqp.fuseki.page;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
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

  private final DatasetGraph dataset;
  private final Function<Query, QueryExec> executions;
  private final Map<String, String> prefixes = new TreeMap<>(Map.of("sq", SQ.NS));
  private boolean inNamedGraphs;

  /** The subjects in the sample that have one predicate and object. */
  private record Feature(Node predicate, Node object, Set<Node> subjects) {}

  StarterQuery(DatasetGraph dataset, Function<Query, QueryExec> executions) {
    this.dataset = dataset;
    this.executions = executions;
  }

  String text() {
    List<Binding> sample = select("SELECT * { " + SAMPLED + " } LIMIT " + SAMPLE);
    if (sample.isEmpty()) {
      sample = select("SELECT * { GRAPH ?g { " + SAMPLED + " } } LIMIT " + SAMPLE);
      inNamedGraphs = !sample.isEmpty();
    }
    List<String> lines = new ArrayList<>();
    List<Feature> star = star(features(sample));
    JsonObject labels = Labels.of(star.stream().map(Feature::object).toList(), executions);
    for (Feature feature : star) {
      String predicate =
          feature.predicate().equals(RDF.Nodes.type) ? "a" : abbreviate(feature.predicate());
      String comment = comment(labels.get(feature.object().getURI()));
      lines.add("?x " + predicate + " " + abbreviate(feature.object()) + " ." + comment);
    }
    if (lines.isEmpty()) {
      lines.add("?x ?property ?value .");
    }
    lines.add("BIND(sq:score() AS ?score)");
    StringBuilder text = new StringBuilder();
    prefixes.forEach((name, iri) -> text.append("PREFIX " + name + ": <" + iri + ">\n"));
    text.append(inNamedGraphs ? "\nSELECT * { GRAPH ?graph {\n" : "\nSELECT * {\n");
    lines.forEach(line -> text.append("  " + line + "\n"));
    return text + (inNamedGraphs ? "} }" : "}") + "\nORDER BY DESC(?score) LIMIT 10\n";
  }

  /** A line break, also an escaped one, would end the comment and make the label query text. */
  private static String comment(@Nullable JsonElement label) {
    return label == null ? "" : "  # " + label.getAsString().replaceAll("[\\v\\p{Cc}\\\\]", " ");
  }

  /** Returns the most common features of one graph: those with rules first, then by frequency. */
  private List<Feature> features(List<Binding> sample) {
    Map<List<Node>, Feature> features = new LinkedHashMap<>();
    for (Binding row : sample) {
      Node predicate = row.get("p");
      Node object = row.get("o");
      boolean inFirstGraph = !inNamedGraphs || row.get("g").equals(sample.get(0).get("g"));
      if (inFirstGraph && object.isURI() && writable(predicate) && writable(object)) {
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
    try (QueryExec execution = executions.apply(QueryFactory.create(text))) {
      JsonElement plan = JsonParser.parseString(SpecQP.explain(execution).toJson());
      return members(plan, "groups").stream()
          .flatMap(ranked -> members(ranked, "patterns").stream())
          .anyMatch(pattern -> !members(pattern, "relaxations").isEmpty());
    }
  }

  private static List<JsonElement> members(JsonElement object, String name) {
    return object.getAsJsonObject().getAsJsonArray(name).asList();
  }

  /** Jena stores IRIs that SPARQL cannot spell, and those must not reach the query's text. */
  private static boolean writable(Node iri) {
    return iri.getURI().matches("[A-Za-z][A-Za-z0-9+.-]*:[^\\x00-\\x20<>\"{}|^`\\\\]*");
  }

  /** Declares only the prefixes that it uses, since the others may come from hidden graphs. */
  private String abbreviate(Node iri) {
    PrefixMap known = PrefixMapFactory.create(dataset.prefixes());
    known.putAll(prefixes);
    String text = NodeFmtLib.str(iri, known);
    if (!text.startsWith("<")) {
      String name = text.substring(0, text.indexOf(':'));
      prefixes.put(name, known.get(name));
    }
    return text;
  }

  private List<Binding> select(String text) {
    try (QueryExec execution = executions.apply(QueryFactory.create(text))) {
      execution.getContext().set(SQ.RANK_ALL, false);
      return execution.select().stream().toList();
    }
  }
}
