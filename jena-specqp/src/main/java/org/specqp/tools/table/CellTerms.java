package org.specqp.tools.table;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.Strings;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.jena.GuardedTokenizer;
import org.specqp.tools.file.FileTerms;
import org.specqp.tools.file.Place;

/** Turns the cells of one table into terms. */
public final class CellTerms {
  /** The prefixes that need no declaration, in tables and in flags. */
  public static final Map<String, String> STANDARD_PREFIXES =
      Map.of(
          "rdf", RDF.uri, "rdfs", RDFS.uri, "owl", OWL2.NS, "skos", SKOS.uri, "xsd", XSD.NS, "sq",
          SQ.NS);

  private static final Set<String> TEXT_PROPERTIES =
      Set.of(
          RDFS.uri + "label", RDFS.uri + "comment", SKOS.uri + "prefLabel", SKOS.uri + "altLabel");
  private static final Pattern FULL_IRI =
      Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*://|(urn|tag|mailto):");
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:");
  private static final Pattern TAGGED_LITERAL = Pattern.compile("\".*\"(@\\S+|\\^\\^\\S+)?");
  private static final String NOT_IN_IRIS = " <>\"{}|\\^`[]\u007f";

  private final @Nullable String namespace;
  private final FileTerms terms = new FileTerms();
  private final PrefixMap prefixes = PrefixMapFactory.create(STANDARD_PREFIXES);

  private final Map<String, String> namespaces = new HashMap<>(STANDARD_PREFIXES);

  CellTerms(@Nullable String base, Map<String, String> declared) {
    namespaces.putAll(declared);
    if (!declared.isEmpty()) {
      namespaces.putIfAbsent("sssom", "https://w3id.org/sssom/");
      namespaces.putIfAbsent("semapv", "https://w3id.org/semapv/vocab/");
    }
    this.namespace = base == null ? null : namespace(base);
  }

  /** Returns what bare names are appended to: the base, with a slash if it ends in a word. */
  public static String namespace(String base) {
    return Character.isLetterOrDigit(base.charAt(base.length() - 1)) ? base + "/" : base;
  }

  /** Tells a full IRI from a name that only has a colon, such as {@code concept:city}. */
  public static boolean isFullIri(String text) {
    return text.indexOf(':') > 0 && FULL_IRI.matcher(text).lookingAt();
  }

  Node resource(String cell, Place place) {
    if (cell.startsWith("_:")) {
      return terms.createBlankNode(cell.substring(2));
    }
    if (cell.startsWith("<") && cell.endsWith(">")) {
      String inner = cell.substring(1, cell.length() - 1);
      return SCHEME.matcher(inner).lookingAt() ? iri(inner) : underBase(inner, place);
    }
    if (cell.startsWith("<") && cell.endsWith(".")) {
      throw place.error("this looks like N-Triples, not a table; name the file .nt");
    }
    if (isFullIri(cell)) {
      return iri(cell);
    }
    int colon = cell.indexOf(':');
    String declared = colon < 1 ? null : namespaces.get(cell.substring(0, colon));
    return declared != null
        ? iri(declared + cell.substring(colon + 1))
        : underBase(colon == 0 ? cell.substring(1) : cell, place);
  }

  /** Returns the predicate of a cell, or null if reading the row is going to refuse it. */
  @Nullable Node predicateOrNull(String cell) {
    try {
      return predicate(cell, new Place("", -1));
    } catch (BadInputException e) {
      return null;
    }
  }

  static boolean takesText(Node predicate) {
    return TEXT_PROPERTIES.contains(predicate.getURI());
  }

  /** Returns a term as Turtle, with the prefixes that every table has. */
  String shown(Node term) {
    PrefixMap known = PrefixMapFactory.create(STANDARD_PREFIXES);
    if (namespace != null) {
      known.add("", namespace);
    }
    return StringUtils.abbreviate(NodeFmtLib.str(term, known), 200);
  }

  Node predicate(String cell, Place place) {
    Node predicate = cell.equals("a") ? RDF.Nodes.type : resource(cell, place);
    if (!predicate.isURI()) {
      throw place.error("the predicate " + cell + " is a blank node; give it a name");
    }
    return predicate;
  }

  Node object(String cell, Node predicate, Place place) {
    if (cell.startsWith("\"") && TAGGED_LITERAL.matcher(cell).matches()) {
      return literal(cell, place);
    }
    return takesText(predicate) ? NodeFactory.createLiteralString(cell) : resource(cell, place);
  }

  Node newBlankNode() {
    return terms.createBlankNode();
  }

  private Node literal(String cell, Place place) {
    String problem = cell + " is not a literal in N-Triples syntax; write \\\" for a quote inside";
    try {
      Tokenizer tokens =
          new GuardedTokenizer(
              TokenizerText.create()
                  .fromString(cell)
                  .errorHandler(ErrorHandlerFactory.errorHandlerExceptions())
                  .build());
      Token token = tokens.next();
      Node literal = token.asNode(prefixes);
      if (literal == null || tokens.hasNext()) {
        throw place.error(problem);
      }
      return literal;
    } catch (RiotException e) {
      throw place.error(problem, e);
    }
  }

  private Node underBase(String name, Place place) {
    if (namespace == null) {
      throw place.error(
          "\""
              + name
              + "\" is not an IRI; say where names belong, as in --base http://example.org/");
    }
    // In a name, these are plain characters; "50%" and "C#" must not end up as broken IRIs.
    String local = namespace.endsWith("/") ? Strings.CS.removeStart(name, "/") : name;
    return iri(namespace + local.replace("%", "%25").replace("#", "%23"));
  }

  private Node iri(String text) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || NOT_IN_IRIS.indexOf(c) >= 0) {
        escaped.append(String.format("%%%02X", (int) c));
      } else {
        escaped.append(c);
      }
    }
    return terms.createURI(escaped.toString());
  }
}
