package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Iterator;
import java.util.Locale;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.jena.datatypes.RDFDatatype;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.specqp.host.Writes;

/**
 * Sums a hash of each quad, so that a write updates the digest of a whole database, and a scan can
 * check it. It is stored and sent between servers: changing it needs a new format of {@link
 * Position}.
 */
final class Digest {
  private Digest() {}

  static long of(Iterator<Quad> quads) {
    long sum = 0;
    while (quads.hasNext()) {
      sum += of(quads.next());
    }
    return sum;
  }

  static long of(Quad quad) {
    StringBuilder text = new StringBuilder(256);
    if (!quad.isDefaultGraph()) {
      append(text, quad.getGraph());
    }
    append(text, Writes.storedForm(quad.getSubject()));
    append(text, quad.getPredicate());
    append(text, Writes.storedForm(quad.getObject()));
    return MurmurHash3.hash128x64(text.toString().getBytes(UTF_8))[0];
  }

  private static void append(StringBuilder text, Node term) {
    if (term.isTripleTerm()) {
      text.append('(');
      append(text, term.getTriple().getSubject());
      append(text, term.getTriple().getPredicate());
      append(text, term.getTriple().getObject());
    } else if (term.isLiteral()) {
      text.append('"').append(spelling(term)).append('\0').append(term.getLiteralDatatypeURI());
      text.append('@').append(term.getLiteralLanguage().toLowerCase(Locale.ROOT));
      text.append(
          term.getLiteralBaseDirection() == null ? "" : term.getLiteralBaseDirection().direction());
    } else {
      text.append(term.isURI() ? "<" + term.getURI() : "_" + term.getBlankNodeLabel());
    }
    text.append('\0');
  }

  /** Versions of Java and Jena print the same double in different ways. */
  private static String spelling(Node literal) {
    RDFDatatype type = literal.getLiteralDatatype();
    boolean floating = type.equals(XSDDatatype.XSDdouble) || type.equals(XSDDatatype.XSDfloat);
    return floating && literal.getLiteral().isWellFormed()
        ? Double.toHexString(((Number) literal.getLiteralValue()).doubleValue())
        : literal.getLiteralLexicalForm();
  }
}
