package org.specqp.tools.mine;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.RDFList;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.specqp.SQ;

/**
 * A rule as tests compare it. A side is a term, a predicate and an object, or a caret and a
 * predicate for an inverse.
 */
record MinedRule(String from, String to, double weight) {
  /** Reads rules back through Jena's own Turtle parser. */
  static List<MinedRule> parse(String turtle) {
    Model model =
        RDFParser.fromString(turtle, Lang.TURTLE)
            .errorHandler(ErrorHandlerFactory.errorHandlerSimple())
            .toModel();
    return model
        .listStatements(null, model.createProperty(SQ.FROM), (RDFNode) null)
        .mapWith(
            from -> {
              RDFNode to = from.getSubject().getProperty(model.createProperty(SQ.TO)).getObject();
              double weight =
                  from.getSubject().getProperty(model.createProperty(SQ.WEIGHT)).getDouble();
              List<Node> source = terms(from.getObject());
              List<Node> target = terms(to);
              boolean inverse =
                  source.size() == 3
                      && source.get(0).equals(target.get(2))
                      && source.get(2).equals(target.get(0));
              return new MinedRule(text(source), (inverse ? "^" : "") + text(target), weight);
            })
        .toList();
  }

  private static List<Node> terms(RDFNode side) {
    return side.isAnon()
        ? side.as(RDFList.class).asJavaList().stream().map(RDFNode::asNode).toList()
        : List.of(side.asNode());
  }

  private static String text(List<Node> terms) {
    return terms.stream()
        .filter(term -> !term.isBlank())
        .map(Node::toString)
        .collect(Collectors.joining(" "));
  }

  String sides() {
    return from + " -> " + to;
  }
}
