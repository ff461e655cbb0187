package org.specqp.tools.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;

/** The literals of KGTK that N-Triples spells differently: 'text'@en, ^dates and bare numbers. */
final class KgtkValues {
  private static final Pattern TAGGED =
      Pattern.compile("'(.*)'@([a-zA-Z]{2,3}(?:-[a-zA-Z0-9]{2,8}){0,3})");
  private static final Pattern DATE =
      Pattern.compile("\\^(-?\\d{4,9}-\\d\\d-\\d\\d(T[\\d:.+Z-]+)?)(/\\d+)?");
  private static final Pattern NUMBER = Pattern.compile("[+-]?\\d{1,18}(\\.\\d+)?");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(['\"|\\\\])");

  private KgtkValues() {}

  /** Returns the literal of a cell, or null. Where the subject is a number, numbers are names. */
  static @Nullable Node literal(String cell, String subject) {
    Matcher tagged = TAGGED.matcher(cell);
    if (tagged.matches()) {
      String text = ESCAPE.matcher(tagged.group(1)).replaceAll("$1");
      return NodeFactory.createLiteralLang(text, tagged.group(2));
    }
    Matcher date = DATE.matcher(cell);
    if (date.matches()) {
      return NodeFactory.createLiteralDT(
          date.group(1), date.group(2) == null ? XSDDatatype.XSDdate : XSDDatatype.XSDdateTime);
    }
    if (NUMBER.matcher(cell).matches() && !NUMBER.matcher(subject).matches()) {
      return NodeFactory.createLiteralDT(
          cell, cell.contains(".") ? XSDDatatype.XSDdecimal : XSDDatatype.XSDinteger);
    }
    return null;
  }
}
