package org.specqp.fuseki.page;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.engine.binding.Binding;
import org.specqp.SQ;
import org.specqp.host.TypedText;

/** Writes the query for the search box: its words, as the object of the property that fits best. */
final class SearchQuery {
  /** If no name or description fits this well, every property is searched, which costs more. */
  private static final double GOOD_FIT = 0.5;

  private final Lookups lookups;
  private final String words;
  private double bestFit;
  private Node best = Node.ANY;
  private boolean inNamedGraphs;

  SearchQuery(Lookups lookups, String typed) {
    this.lookups = lookups;
    this.words = NodeFmtLib.strNT(NodeFactory.createLiteralString(QueryText.line(typed).strip()));
  }

  String text() {
    Stream.concat(TypedText.LABELS.stream(), Labels.DESCRIBING.stream())
        .map(NodeFactory::createURI)
        .filter(property -> lookups.dataset().contains(Node.ANY, Node.ANY, property, Node.ANY))
        .forEach(this::consider);
    if (bestFit < GOOD_FIT) {
      consider(Node.ANY);
    }
    QueryText query = new QueryText(lookups.dataset(), Map.of());
    String predicate = best.isURI() ? query.predicate(best) : "?property";
    query.add("?x " + predicate + " " + words + "^^sq:words .", null);
    return query.ranked(inNamedGraphs);
  }

  private void consider(Node property) {
    String group =
        "{ ?x %s %s^^<%s> BIND(<%s>() AS ?fit) }"
            .formatted(
                property.isURI() ? NodeFmtLib.strNT(property) : "?p", words, SQ.WORDS, SQ.SCORE);
    for (boolean named : List.of(false, true)) {
      String text = "SELECT * { %s%s } ORDER BY DESC(?fit) LIMIT 1";
      for (Binding row : lookups.fits(text.formatted(named ? "GRAPH ?g " : "", group))) {
        double fit = ((Number) row.get("fit").getLiteralValue()).doubleValue();
        Node found = property.isURI() ? property : row.get("p");
        if (fit > bestFit && QueryText.isWritable(found)) {
          bestFit = fit;
          best = found;
          inNamedGraphs = named;
        }
      }
    }
  }
}
