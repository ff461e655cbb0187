package org.specqp.store;

import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;

/** Reads raw scores: finite numbers, 0 or more, as XSD numerics or as strings that spell one. */
public final class Scores {
  /** Stands for "no such triple" and "no valid score"; it is less than every score. */
  public static final double ABSENT = -1;

  /** The fix, for the end of an error message. */
  public static final String ADVICE = "a score must be a finite number, 0 or more";

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][+-]?[0-9]+)?");

  private static final Set<String> NUMERIC_TYPES =
      Stream.of(
              "integer decimal double float long int short byte",
              "nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger",
              "unsignedLong unsignedInt unsignedShort unsignedByte")
          .flatMap(names -> Stream.of(names.split(" ")))
          .map(name -> XSDDatatype.XSD + "#" + name)
          .collect(Collectors.toUnmodifiableSet());

  private Scores() {}

  /** Returns the score that the term spells, or {@link #ABSENT} if it is not a valid one. */
  public static double parse(Node term) {
    if (!term.isLiteral()) {
      return ABSENT;
    }

    boolean string =
        XSDDatatype.XSDstring.equals(term.getLiteralDatatype())
            || !term.getLiteralLanguage().isEmpty();
    String text = term.getLiteralLexicalForm().strip();
    if (!(string || isNumber(term)) || !NUMBER.matcher(text).matches()) {
      return ABSENT;
    }
    // Adding 0 turns -0 into 0, which matters where scores are compared by their bits.
    double value = Double.parseDouble(text) + 0.0;
    return Double.isFinite(value) && value >= 0 ? value : ABSENT;
  }

  /** Tells whether a literal is well-formed and has one of XSD's numeric types. */
  static boolean isNumber(Node literal) {
    return NUMERIC_TYPES.contains(literal.getLiteralDatatypeURI())
        && literal.getLiteral().isWellFormed();
  }
}
