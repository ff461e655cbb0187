package org.specqp.jena;

import java.math.BigInteger;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/**
 * TDB2, in Jena 5.6.0 and 6.2.0, writes only the low 64 bits of an {@code xsd:integer}, and so
 * reads a larger one back as another number. It keeps all digits of an {@code xsd:decimal}, which
 * has the same values.
 */
public final class LargeIntegers {
  private static final int DIGITS_THAT_ALWAYS_FIT = 18;

  private LargeIntegers() {}

  /** Returns the term with its too large integer as a decimal, or null if it has none. */
  public static @Nullable Node asDecimal(Node term) {
    if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      Node object = asDecimal(triple.getObject());
      return object == null
          ? null
          : NodeFactory.createTripleTerm(triple.getSubject(), triple.getPredicate(), object);
    }
    return term.isLiteral() && isTooLarge(term)
        ? NodeFactory.createLiteralDT(term.getLiteralLexicalForm(), XSDDatatype.XSDdecimal)
        : null;
  }

  private static boolean isTooLarge(Node literal) {
    String digits = literal.getLiteralLexicalForm();
    return digits.length() > DIGITS_THAT_ALWAYS_FIT
        && XSDDatatype.XSDinteger.equals(literal.getLiteralDatatype())
        && literal.getLiteral().isWellFormed()
        && new BigInteger(digits.trim()).bitLength() >= Long.SIZE;
  }
}
