package org.specqp.tools.file;

import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.irix.IRIxResolver;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.system.CDTAwareParserProfile;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.Quad;

/** A parser profile that remembers the line of the last statement, which Jena's streams drop. */
final class LineProfile extends CDTAwareParserProfile {
  private static final boolean[] PLAIN = new boolean[128];

  static {
    for (char c = 0; c < PLAIN.length; c++) {
      PLAIN[c] = Character.isLetterOrDigit(c) || "-._~:/#?=&+,()".indexOf(c) >= 0;
    }
  }

  private long lastLine = -1;

  LineProfile(ErrorHandler errors, IRIxResolver resolver) {
    super(
        new FileTerms(),
        errors,
        resolver,
        PrefixMapFactory.create(),
        RIOT.getContext().copy(),
        /* checking= */ true,
        /* strictMode= */ false);
  }

  boolean isAnonymous(Node node) {
    return ((FileTerms) getFactorRDF()).isAnonymous(node);
  }

  long line() {
    return lastLine;
  }

  @Override
  public Triple createTriple(Node subject, Node predicate, Node object, long line, long column) {
    lastLine = line;
    return super.createTriple(subject, predicate, object, line, column);
  }

  @Override
  public Quad createQuad(
      Node graph, Node subject, Node predicate, Node object, long line, long column) {
    lastLine = line;
    return super.createQuad(graph, subject, predicate, object, line, column);
  }

  @Override
  public String resolveIRI(String iri, long line, long column) {
    return resolvesToItself(iri) ? iri : super.resolveIRI(iri, line, column);
  }

  // Taking IRIs apart is most of the cost of parsing, and changes nothing in nearly all of them.
  private static boolean resolvesToItself(String iri) {
    if (!iri.startsWith("http://") && !iri.startsWith("urn:") && !iri.startsWith("https://")) {
      return false;
    }
    for (int i = 0; i < iri.length(); i++) {
      char c = iri.charAt(i);
      if (c >= PLAIN.length || !PLAIN[c]) {
        return false;
      }
    }
    // Jena 6 also changes a path with an empty segment.
    return !iri.contains("/.") && iri.indexOf("//", iri.indexOf(':') + 2) < 0;
  }
}
