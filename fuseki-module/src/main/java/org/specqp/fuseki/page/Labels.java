package org.specqp.fuseki.page;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.syntax.ElementData;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.specqp.SQ;

/** Looks up a name for each resource that the page shows. */
final class Labels {
  static final List<String> PROPERTIES =
      List.of(
          "http://www.w3.org/2000/01/rdf-schema#label",
          "http://www.w3.org/2004/02/skos/core#prefLabel",
          "http://schema.org/name",
          "https://schema.org/name",
          "http://xmlns.com/foaf/0.1/name",
          "http://purl.org/dc/terms/title");

  private static final int MOST_RESOURCES = 5000;
  private static final Var RESOURCE = Var.alloc("resource");
  private static final String LOOK_UP =
      """
      SELECT ?resource ?label {
        VALUES ?property { <%s> }
        LATERAL { { ?resource ?property ?label } UNION { GRAPH ?graph { ?resource ?property ?label } } }
        FILTER(isLiteral(?label))
      }"""
          .formatted(String.join("> <", PROPERTIES));

  private static final Comparator<Node> PREFERENCE =
      Comparator.comparing((Node label) -> !label.getLiteralLanguage().matches("|en(-.*)?"))
          .thenComparing(Node::getLiteralLexicalForm);

  private Labels() {}

  /** Returns the labels of the IRIs that the JSON holds as whole strings, in N-Triples syntax. */
  static JsonObject within(JsonElement json, Function<Query, QueryExec> executions) {
    return of(
        strings(json)
            .filter(text -> text.startsWith("<") && !text.startsWith("<<") && text.endsWith(">"))
            .distinct()
            .limit(MOST_RESOURCES)
            .map(text -> NodeFactory.createURI(text.substring(1, text.length() - 1)))
            .toList(),
        executions);
  }

  private static Stream<String> strings(JsonElement json) {
    if (json instanceof JsonObject object) {
      return object.asMap().values().stream().flatMap(Labels::strings);
    }
    if (json instanceof JsonArray array) {
      return array.asList().stream().flatMap(Labels::strings);
    }
    return json.isJsonPrimitive() ? Stream.of(json.getAsString()) : Stream.empty();
  }

  /** Returns labels by IRI, English or untagged ones where there is a choice. */
  static JsonObject of(Collection<Node> resources, Function<Query, QueryExec> executions) {
    Query query = QueryFactory.create(LOOK_UP);
    ElementData values =
        new ElementData(
            List.of(RESOURCE),
            resources.stream().map(node -> BindingFactory.binding(RESOURCE, node)).toList());
    ((ElementGroup) query.getQueryPattern()).getElements().add(0, values);
    Map<String, Node> best = new HashMap<>();
    try (QueryExec execution = executions.apply(query)) {
      execution.getContext().set(SQ.RANK_ALL, false);
      execution
          .select()
          .forEach(
              row ->
                  best.merge(
                      row.get(RESOURCE).getURI(),
                      row.get("label"),
                      BinaryOperator.minBy(PREFERENCE)));
    }
    JsonObject labels = new JsonObject();
    best.forEach((iri, label) -> labels.addProperty(iri, label.getLiteralLexicalForm()));
    return labels;
  }
}
