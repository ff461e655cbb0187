package org.specqp.jena;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.thrift.ThriftConvert;
import org.apache.jena.riot.thrift.wire.RDF_Term;
import org.apache.jena.sparql.util.XSDNumUtils;
import org.apache.jena.tdb2.store.NodeId;
import org.jspecify.annotations.Nullable;

/**
 * TDB2, in Jena 5.6.0 and 6.2.0, stores one literal in two ways. In a triple it keeps {@code 01} as
 * {@code 1}. In a triple term it keeps the spelling while the term is cached, but reads it back
 * from disk by value, an {@code xsd:int} as an {@code xsd:integer}. So an annotation need not name
 * its triple as that is stored. A <em>key</em> is the form that all of these agree on.
 */
public final class StoredForms {
  // Characters that one version of Jena or another has escaped in its own way.
  private static final String ODD_IN_IRI = " <>\"{}|^`\\";
  private static final Pattern ODD_IN_STRING =
      Pattern.compile("[\\p{Cc}\\uFFFD-\\uFFFF&&[^\\t\\n\\r]]");

  private StoredForms() {}

  /** Returns the term as TDB2 gives it back from a triple. */
  public static Node canonical(Node term) {
    NodeId inline = term.isLiteral() ? NodeId.inline(term) : null;
    return inline == null ? term : NodeId.extract(inline);
  }

  /** Tells whether an object can be stored in more than one form. */
  public static boolean varies(Node object) {
    return object.isTripleTerm()
        || (object.isLiteral() && object.getLiteralLanguage().isEmpty() && !isString(object));
  }

  private static boolean isString(Node term) {
    return term.isLiteral() && XSDDatatype.XSDstring.equals(term.getLiteralDatatype());
  }

  /** TDB2 gives {@code 1.5} and {@code 1.50} different ids, and reads both back as the first. */
  public static boolean isDecimal(Node term) {
    return term.isLiteral() && XSDDatatype.XSDdecimal.equals(term.getLiteralDatatype());
  }

  static @Nullable BigDecimal decimalValue(Node term) {
    return isDecimal(term) && term.getLiteral().isWellFormed()
        ? new BigDecimal(term.getLiteralLexicalForm().trim())
        : null;
  }

  /**
   * Tells whether a term has only one spelling, in every version of Jena, so that {@link
   * StoredIds#of} finds all of its ids. Language tags have several: Jena 5 changes their case.
   */
  public static boolean isPlain(Node term) {
    if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      return isPlainPart(triple.getSubject())
          && isPlainPart(triple.getPredicate())
          && isPlainPart(triple.getObject());
    }
    return !term.isLiteral() || isString(term);
  }

  private static boolean isPlainPart(Node part) {
    if (part.isURI()) {
      return isPlainIri(part.getURI());
    }
    return isPlain(part)
        && !(part.isLiteral() && ODD_IN_STRING.matcher(part.getLiteralLexicalForm()).find());
  }

  /** Not a pattern, which is slow for three IRIs of every annotation in a database. */
  private static boolean isPlainIri(String iri) {
    for (int i = 0; i < iri.length(); i++) {
      char c = iri.charAt(i);
      boolean isLetter = c >= 'a' && c <= 'z';
      if (!isLetter && (Character.isISOControl(c) || c >= 0xFFFD || ODD_IN_IRI.indexOf(c) >= 0)) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether a literal is too large for an id, and is yet written to disk by value. */
  static boolean isStoredByValue(Node term) {
    return varies(term)
        && NodeId.inline(term) == null
        && ThriftConvert.toThriftValue(term, new RDF_Term());
  }

  public static Node key(Node term) {
    if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      return NodeFactory.createTripleTerm(
          key(triple.getSubject()), triple.getPredicate(), key(triple.getObject()));
    }
    BigDecimal decimal = decimalValue(term);
    if (decimal != null) {
      return NodeFactory.createLiteralDT(XSDNumUtils.stringForm(decimal), XSDDatatype.XSDdecimal);
    }
    return varies(term)
        ? canonical(ThriftConvert.convert(ThriftConvert.convert(term, true)))
        : term;
  }
}
