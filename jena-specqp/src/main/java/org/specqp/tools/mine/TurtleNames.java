package org.specqp.tools.mine;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.irix.IRIException;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.vocabulary.RDF;
import org.specqp.SQ;
import org.specqp.tools.mine.source.Source;

/** Spells terms in Turtle, and refuses those that a rules file would not give back unchanged. */
final class TurtleNames {
  private static final int CACHED = 1 << 16;
  private static final int LONGEST_CACHED = 256;
  private static final Pattern PREFIX = Pattern.compile("([A-Za-z][A-Za-z0-9_-]*)?");
  private static final Pattern LOCAL_NAME =
      Pattern.compile("(?![.-])(?:[\\w.-]++|%[0-9A-Fa-f]{2})*+(?<!\\.)");

  /** Most IRIs have this shape, which saves parsing them: no dot segment, nothing to escape. */
  private static final Pattern PLAIN_IRI =
      Pattern.compile(
          "https?://[a-z]++(?:\\.[a-z][a-z0-9]*+)*+(?:/(?!\\.)(?:[\\w.-]++|%[0-9A-F]{2})*+)++(?:#[\\w-]*+)?");

  private final Source source;
  private final Map<String, String> namespaces = new TreeMap<>();
  private final Map<Long, Optional<String>> cache = new LinkedHashMap<>(16, 0.75f, true);
  private boolean refused;

  TurtleNames(Source source, Map<String, String> prefixes) {
    this.source = source;
    prefixes.forEach(
        (prefix, namespace) -> {
          if (PREFIX.matcher(prefix).matches() && readsBack(NodeFactory.createURI(namespace))) {
            namespaces.put(prefix, namespace);
          }
        });
    namespaces.put("sq", SQ.NS);
  }

  String prologue() {
    StringBuilder text = new StringBuilder();
    namespaces.forEach(
        (prefix, namespace) ->
            text.append(
                "PREFIX %s: %s\n".formatted(prefix, inFull(NodeFactory.createURI(namespace)))));
    return text.toString();
  }

  /** Tells whether a term was refused because of how it is spelled. */
  boolean hasRefusedAny() {
    return refused;
  }

  /** Returns the Turtle for a term in a pattern. */
  Optional<String> of(long id) {
    Optional<String> known = cache.get(id);
    if (known != null) {
      return known;
    }
    Optional<String> name = spell(source.node(id));
    if (name.orElse("").length() <= LONGEST_CACHED) {
      cache.put(id, name);
      if (cache.size() > CACHED) {
        cache.remove(cache.keySet().iterator().next());
      }
    }
    return name;
  }

  /**
   * Returns the Turtle for a whole side of a rule, where {@code rdf:nil} would be an empty list.
   */
  Optional<String> ofIri(long id) {
    Node term = source.node(id);
    return term.isURI() && !term.equals(RDF.Nodes.nil) ? of(id) : Optional.empty();
  }

  private Optional<String> spell(Node term) {
    // In a rule, a blank node is a placeholder for anything, and sq: terms have their own meaning.
    if (hasBlank(term) || (term.isURI() && term.getURI().startsWith(SQ.NS))) {
      return Optional.empty();
    }
    if (!readsBack(term)) {
      refused = true;
      return Optional.empty();
    }
    return Optional.of(term.isURI() ? abbreviate(term) : inFull(term));
  }

  private static boolean hasBlank(Node term) {
    if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      return hasBlank(triple.getSubject()) || hasBlank(triple.getObject());
    }
    return term.isBlank();
  }

  private String abbreviate(Node term) {
    String iri = term.getURI();
    String shortest = inFull(term);
    for (Map.Entry<String, String> entry : namespaces.entrySet()) {
      if (iri.startsWith(entry.getValue())) {
        String local = iri.substring(entry.getValue().length());
        String name = entry.getKey() + ":" + local;
        if (name.length() < shortest.length() && LOCAL_NAME.matcher(local).matches()) {
          shortest = name;
        }
      }
    }
    return shortest;
  }

  private static String inFull(Node term) {
    return NodeFmtLib.strNT(term);
  }

  /** A parser resolves relative IRIs and dot segments, and stops at some that a store accepts. */
  private static boolean readsBack(Node term) {
    if (term.isURI() && PLAIN_IRI.matcher(term.getURI()).matches()) {
      return true;
    }
    // Going through bytes, as a file does, exposes half of a surrogate pair.
    byte[] statement = ("[] a " + inFull(term) + " .").getBytes(StandardCharsets.UTF_8);
    try {
      Graph parsed =
          RDFParser.source(new ByteArrayInputStream(statement))
              .lang(Lang.TURTLE)
              .errorHandler(ErrorHandlerFactory.errorHandlerSimple())
              .checking(true)
              .toGraph();
      return parsed.size() == 1 && parsed.find().next().getObject().equals(term);
    } catch (RiotException | IRIException e) {
      return false;
    }
  }
}
