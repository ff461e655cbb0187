package org.specqp.fuseki.page;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.BadInputException;
import org.specqp.fuseki.page.Vocabulary.Use;
import org.specqp.host.TypedText;
import org.specqp.host.TypedText.Closeness;

/**
 * What could stand where a user is typing. The vocabulary only proposes: each proposal is looked up
 * again in the request's dataset, so nothing is offered that has been deleted or hidden since.
 */
final class Completions {
  private static final int MOST = 12;

  private final Vocabulary vocabulary;
  private final Lookups lookups;
  private final String typed;
  private final TypedText text;
  private final Vocabulary.Matches matching;

  Completions(Vocabulary vocabulary, Lookups lookups, String typed) {
    this.vocabulary = vocabulary;
    this.lookups = lookups;
    this.typed = typed.strip();
    this.text = new TypedText(typed);
    this.matching = vocabulary.matching(text);
  }

  /**
   * Returns the items for an "entity", a "predicate", or an "object" of the given predicate. Where
   * a predicate belongs, features follow the predicates, for those who only know the value. Where a
   * predicate has no such object, other entities are offered, and marked as "elsewhere".
   */
  JsonObject at(String place, Node predicate, Map<String, String> prefixes) {
    List<Use> uses = new ArrayList<>();
    boolean elsewhere = false;
    switch (place) {
      case "entity" -> uses.addAll(search(vocabulary.entities(), use -> true));
      case "predicate" -> {
        uses.addAll(search(vocabulary.predicates(), use -> true));
        if (!text.isEmpty()) {
          uses.addAll(search(vocabulary.features(), use -> true));
        }
      }
      case "object" -> {
        uses.addAll(search(vocabulary.features(), use -> predicate.equals(use.predicate())));
        if (uses.isEmpty() && !text.isEmpty()) {
          elsewhere = uses.addAll(search(vocabulary.entities(), use -> true));
        }
      }
      default -> throw new BadInputException("Nothing is completed at \"" + place + "\"");
    }
    JsonObject reply = new JsonObject();
    reply.add("items", items(uses, place.equals("predicate"), prefixes));
    reply.addProperty("elsewhere", elsewhere);
    return reply;
  }

  private List<Use> search(List<Use> uses, Predicate<Use> wanted) {
    List<Use> found = matching.first(MOST, uses, use -> wanted.test(use) && isWritable(use));
    List<Node> nodes = found.stream().map(vocabulary::node).filter(Node::isURI).distinct().toList();
    Map<Node, List<Node>> labels = Labels.all(nodes, TypedText.LABELS, lookups);
    found.sort(Comparator.comparingInt(use -> spelling(vocabulary.node(use), labels)));
    return found.subList(0, Math.min(MOST, found.size()));
  }

  /** Ranks a label that is just what was typed before one that is but for case, and the rest. */
  private int spelling(Node node, Map<Node, List<Node>> labels) {
    return (node.isLiteral() ? List.of(node) : labels.getOrDefault(node, List.of()))
        .stream()
            .map(Node::getLiteralLexicalForm)
            .mapToInt(label -> label.equals(typed) ? 0 : label.equalsIgnoreCase(typed) ? 1 : 2)
            .min()
            .orElse(2);
  }

  private boolean isWritable(Use use) {
    return QueryText.isWritable(vocabulary.node(use))
        && (use.predicate() == null || QueryText.isWritable(use.predicate()));
  }

  private JsonArray items(List<Use> uses, boolean atPredicate, Map<String, String> prefixes) {
    List<Node> iris = uses.stream().map(vocabulary::node).filter(Node::isURI).distinct().toList();
    Map<Node, List<Node>> names = Labels.all(iris, TypedText.LABELS, lookups);
    Map<Node, String> labels = Labels.of(iris, lookups);
    Map<Node, String> descriptions = Labels.descriptions(iris, lookups);
    JsonArray items = new JsonArray();
    for (Use use : uses) {
      Node node = vocabulary.node(use);
      List<String> current =
          names.getOrDefault(node, List.of()).stream().map(Node::getLiteralLexicalForm).toList();
      if (exists(use, atPredicate)
          && text.closeness(TypedText.key(node, current)) != Closeness.NONE) {
        QueryText spelling = new QueryText(lookups.dataset(), prefixes);
        JsonObject item = new JsonObject();
        if (atPredicate) {
          Node predicate = use.predicate() == null ? node : use.predicate();
          item.addProperty("predicate", spelling.predicate(predicate));
        }
        if (!atPredicate || use.predicate() != null) {
          item.addProperty("term", spelling.term(node));
        }
        item.addProperty(
            "label", labels.containsKey(node) ? QueryText.line(labels.get(node)) : null);
        item.addProperty("description", descriptions.get(node));
        item.addProperty("uses", use.count());
        item.addProperty("declarations", spelling.declarations());
        items.add(item);
      }
    }
    return items;
  }

  private boolean exists(Use use, boolean atPredicate) {
    DatasetGraph data = lookups.dataset();
    Node node = vocabulary.node(use);
    if (use.predicate() != null) {
      return data.contains(Node.ANY, Node.ANY, use.predicate(), node);
    }
    return atPredicate
        ? data.contains(Node.ANY, Node.ANY, node, Node.ANY)
        : data.contains(Node.ANY, node, Node.ANY, Node.ANY)
            || data.contains(Node.ANY, Node.ANY, Node.ANY, node);
  }
}
