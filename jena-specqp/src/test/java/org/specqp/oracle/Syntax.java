package org.specqp.oracle;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sys.JenaSystem;

/** Turns test data into Turtle and SPARQL text, and back. */
public final class Syntax {
  static {
    JenaSystem.init();
  }

  public static final String NS = "http://example.org/";

  public static final String PREFIXES =
      """
      PREFIX : <http://example.org/>
      PREFIX sq: <urn:specqp:>
      PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
      PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
      PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
      """;

  /** Variables whose names start with this are written as blank nodes. */
  public static final String BLANK = "blank";

  private Syntax() {}

  public static Node iri(String localName) {
    return NodeFactory.createURI(NS + localName);
  }

  public static Node integer(long value) {
    return NodeFactory.createLiteralDT(Long.toString(value), XSDDatatype.XSDinteger);
  }

  /** Parses TriG; default-graph quads are named {@link Quad#defaultGraphIRI}. */
  public static List<Quad> quads(String trig) {
    return Iter.toList(RDFParser.fromString(PREFIXES + trig, Lang.TRIG).toDatasetGraph().find());
  }

  public static boolean isBlank(Var variable) {
    return variable.getName().startsWith(BLANK);
  }

  public static String text(Node term) {
    if (term.isTripleTerm()) {
      return "<<( " + text(term.getTriple()) + " )>>";
    }
    if (term instanceof Var variable) {
      return (isBlank(variable) ? "_:" : "?") + variable.getName();
    }
    if (term.isURI() && term.getURI().startsWith(NS)) {
      return ":" + term.getURI().substring(NS.length());
    }
    return NodeFmtLib.strNT(term);
  }

  public static String text(Triple triple) {
    return terms(triple).stream().map(Syntax::text).collect(Collectors.joining(" "));
  }

  public static String patterns(Collection<Triple> patterns) {
    return patterns.stream().map(pattern -> text(pattern) + " . ").collect(Collectors.joining());
  }

  /** Writes quads in the syntax that TriG files and SPARQL's data blocks share. */
  public static String data(Collection<Quad> quads) {
    StringBuilder text = new StringBuilder();
    for (Quad quad : quads) {
      String triple = text(quad.asTriple()) + " .";
      text.append(
          quad.isDefaultGraph()
              ? triple
              : "GRAPH " + text(quad.getGraph()) + " { " + triple + " }");
      text.append('\n');
    }
    return text.toString();
  }

  static List<Node> terms(Triple triple) {
    return List.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
  }

  static Triple triple(List<Node> terms) {
    return Triple.create(terms.get(0), terms.get(1), terms.get(2));
  }
}
