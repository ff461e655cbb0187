package org.specqp.fuseki.page;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.SKOS;
import org.specqp.host.TypedText;

/** Looks up a name for each resource that the page shows. */
final class Labels {
  private static final List<String> PROPERTIES =
      TypedText.LABELS.stream().filter(iri -> !iri.equals(SKOS.altLabel.getURI())).toList();

  static final List<String> DESCRIBING =
      List.of(
          "http://www.w3.org/2000/01/rdf-schema#comment",
          "http://www.w3.org/2004/02/skos/core#definition",
          "http://schema.org/description",
          "https://schema.org/description",
          "http://purl.org/dc/terms/description");

  private static final int LONGEST_DESCRIPTION = 200;
  private static final int MOST_RESOURCES = 5000;

  private static final Comparator<Node> PREFERENCE =
      Comparator.comparing((Node label) -> !label.getLiteralLanguage().matches("|en(-.*)?"))
          .thenComparing(Node::getLiteralLexicalForm);

  private Labels() {}

  /** Returns the labels of the IRIs that the JSON holds as whole strings, in N-Triples syntax. */
  static JsonObject within(JsonElement json, Lookups lookups) {
    List<Node> resources =
        strings(json)
            .filter(text -> text.startsWith("<") && !text.startsWith("<<") && text.endsWith(">"))
            .distinct()
            .limit(MOST_RESOURCES)
            .map(text -> NodeFactory.createURI(text.substring(1, text.length() - 1)))
            .toList();
    JsonObject labels = new JsonObject();
    of(resources, lookups).forEach((iri, label) -> labels.addProperty(iri.getURI(), label));
    return labels;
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

  /** Returns one label each, an English or untagged one where there is a choice. */
  static Map<Node, String> of(Collection<Node> resources, Lookups lookups) {
    return preferred(all(resources, PROPERTIES, lookups));
  }

  /** Returns the start of one description each, which tells things of the same name apart. */
  static Map<Node, String> descriptions(Collection<Node> resources, Lookups lookups) {
    Map<Node, String> texts = preferred(all(resources, DESCRIBING, lookups));
    texts.replaceAll(
        (iri, text) -> text.substring(0, Math.min(text.length(), LONGEST_DESCRIPTION)));
    return texts;
  }

  private static Map<Node, String> preferred(Map<Node, List<Node>> literals) {
    Map<Node, String> texts = new HashMap<>();
    literals.forEach(
        (iri, all) -> texts.put(iri, Collections.min(all, PREFERENCE).getLiteralLexicalForm()));
    return texts;
  }

  static Map<Node, List<Node>> all(
      Collection<Node> resources, Collection<String> properties, Lookups lookups) {
    List<Node> predicates = properties.stream().map(NodeFactory::createURI).toList();
    Map<Node, List<Node>> literals = new HashMap<>();
    for (Node resource : resources) {
      for (Node predicate : predicates) {
        Iter.iter(lookups.dataset().find(Node.ANY, resource, predicate, Node.ANY))
            .map(Quad::getObject)
            .filter(Node::isLiteral)
            .forEachRemaining(
                text -> literals.computeIfAbsent(resource, first -> new ArrayList<>()).add(text));
      }
    }
    return literals;
  }
}
