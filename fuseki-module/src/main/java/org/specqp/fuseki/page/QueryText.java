package org.specqp.fuseki.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;

/** Writes terms of the data into a query, in such a way that they stay terms. */
final class QueryText {
  private static final int LONGEST_NAME = 80;
  private static final Pattern IRI =
      Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:[^\\x00-\\x20<>\"{}|^`\\\\]*");
  private static final Pattern PREFIX = Pattern.compile("(\\p{L}([\\p{L}\\d_.-]*[\\p{L}\\d_-])?)?");

  private final Map<String, String> declared;
  private final PrefixMap known = PrefixMapFactory.create();
  private final Map<String, String> needed = new TreeMap<>();
  private final List<String> lines = new ArrayList<>();

  /** {@code declared} are the prefixes that the query has already. They go before the dataset's. */
  QueryText(DatasetGraph dataset, Map<String, String> declared) {
    this.declared = declared;
    dataset
        .prefixes()
        .forEach(
            (name, iri) -> {
              if (!name.equals("sq")
                  && !declared.containsKey(name)
                  && !declared.containsValue(iri)) {
                learn(name, iri);
              }
            });
    declared.forEach(this::learn);
  }

  private void learn(String name, String iri) {
    if (PREFIX.matcher(name).matches() && IRI.matcher(iri).matches()) {
      known.add(name, iri);
    }
  }

  /** Tells whether somebody might ask for this object: it is an IRI or a short literal. */
  static boolean isName(Node term) {
    return term.isURI()
        || (term.isLiteral() && term.getLiteralLexicalForm().length() <= LONGEST_NAME);
  }

  /**
   * Jena stores IRIs that SPARQL cannot spell, and a query's escapes are undone before its strings
   * are read. Such terms must not reach its text.
   */
  static boolean isWritable(Node term) {
    return term.isURI()
        ? IRI.matcher(term.getURI()).matches()
        : term.isLiteral()
            && term.getLiteralLexicalForm().indexOf('\\') < 0
            && IRI.matcher(term.getLiteralDatatypeURI()).matches()
            && term.getLiteralLanguage().matches("([a-zA-Z]+(-[a-zA-Z0-9]+)*)?");
  }

  /** A line break, also an escaped one, would end a comment and make the label query text. */
  static String line(String label) {
    return label.replaceAll("[\\v\\p{Cc}\\\\]", " ");
  }

  String predicate(Node iri) {
    return iri.equals(RDF.Nodes.type) ? "a" : term(iri);
  }

  String term(Node term) {
    String text = NodeFmtLib.str(term, known);
    String name =
        term.isURI()
            ? text
            : NodeFmtLib.str(NodeFactory.createURI(term.getLiteralDatatypeURI()), known);
    if (!name.startsWith("<") && (term.isURI() || text.endsWith("^^" + name))) {
      String prefix = name.substring(0, name.indexOf(':'));
      if (!declared.containsKey(prefix)) {
        needed.put(prefix, known.get(prefix));
      }
    }
    return text;
  }

  /** Declares only the prefixes that were used, since the others may come from hidden graphs. */
  String declarations() {
    StringBuilder text = new StringBuilder();
    needed.forEach((name, iri) -> text.append("PREFIX " + name + ": <" + iri + ">\n"));
    return text.toString();
  }

  /** Adds a line to the group that {@link #ranked} writes. */
  void add(String code, @Nullable String comment) {
    lines.add(comment == null ? code : code + "  # " + line(comment));
  }

  /** Returns the whole query for the ten best answers. */
  String ranked(boolean inNamedGraphs) {
    needed.put("sq", SQ.NS);
    StringBuilder text = new StringBuilder(declarations());
    text.append(inNamedGraphs ? "\nSELECT * { GRAPH ?graph {\n" : "\nSELECT * {\n");
    lines.forEach(line -> text.append("  " + line + "\n"));
    text.append("  BIND(sq:score() AS ?score)\n");
    return text + (inNamedGraphs ? "} }" : "}") + "\nORDER BY DESC(?score) LIMIT 10\n";
  }
}
