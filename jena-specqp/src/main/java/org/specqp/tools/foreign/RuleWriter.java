package org.specqp.tools.foreign;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.vocabulary.RDF;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.tools.file.Place;
import org.specqp.tools.file.TurtleRules;

/** Writes rules as Turtle, and counts those that were left out. */
final class RuleWriter {
  private static final Pattern PREFIX = Pattern.compile("([A-Za-z]([\\w.-]*[\\w-])?)?");
  private static final Pattern NAMESPACE = Pattern.compile("[A-Za-z][\\w+.-]*+:[\\w:/#?=&.~+-]*+");

  private final Writer out;
  private final double minWeight;
  private final PrefixMap prefixes = PrefixMapFactory.create();
  private final Map<String, Long> leftOut = new TreeMap<>();

  /** By predicate: the rules that all apply to a pattern with two variables. */
  private final Map<Node, Long> general = new HashMap<>();

  private long written;

  RuleWriter(Writer out, double minWeight) {
    this.out = out;
    this.minWeight = minWeight;
  }

  void start(RuleFormat format, Map<String, String> namespaces) throws IOException {
    out.write("# Imported from " + format.title() + ".\n");
    Map<String, String> sorted = new TreeMap<>(namespaces);
    sorted.put("sq", SQ.NS);
    for (Map.Entry<String, String> entry : sorted.entrySet()) {
      if (PREFIX.matcher(entry.getKey()).matches()
          && NAMESPACE.matcher(entry.getValue()).matches()) {
        prefixes.add(entry.getKey(), entry.getValue());
        out.write("PREFIX " + entry.getKey() + ": <" + entry.getValue() + ">\n");
      }
    }
    out.write("\n");
  }

  static BigDecimal confidence(String cell, Place place) {
    return share("confidence", cell, place);
  }

  /** Reads a number from 0 to 1, with a point or a comma. */
  static BigDecimal share(String name, String cell, Place place) {
    String problem = "the " + name + " \"" + cell + "\" is not a number from 0 to 1";
    try {
      BigDecimal value = new BigDecimal(cell.replace(',', '.'));
      if (value.signum() < 0 || value.compareTo(BigDecimal.ONE) > 0) {
        throw place.error(problem);
      }
      return BigDecimal.valueOf(value.doubleValue()).stripTrailingZeros();
    } catch (NumberFormatException e) {
      throw place.error(problem, e);
    }
  }

  void leaveOut(String reason) {
    leftOut.merge(reason, 1L, Long::sum);
  }

  /** Writes that a term may stand in for another, and with {@code bothWays} also the reverse. */
  void terms(Node from, Node to, boolean bothWays, BigDecimal weight, String remark)
      throws IOException {
    if (from.equals(to)) {
      leaveOut("map a term to itself");
    } else if (isFit(List.of(from, to), weight)) {
      write(text(from), text(to), weight, false, remark);
      if (bothWays) {
        write(text(to), text(from), weight, false, remark);
      }
    }
  }

  /**
   * Writes a Horn rule. Its body stands in for its head, and a constant in the head may be
   * suggested.
   */
  void clause(Triple head, List<Triple> body, BigDecimal weight) throws IOException {
    boolean binds = !head.getSubject().isVariable() || !head.getObject().isVariable();
    List<Node> terms =
        Stream.concat(Stream.of(head), body.stream()).flatMap(RuleWriter::termsOf).toList();
    if (body.contains(head)) {
      leaveOut("have their head in their body");
    } else if (body.isEmpty() && !binds) {
      leaveOut("have neither a body nor a constant");
    } else if (isFit(terms, weight)) {
      String parts = body.stream().map(this::text).collect(Collectors.joining(" "));
      write(text(head), body.size() == 1 ? parts : "(" + parts + ")", weight, binds, "");
      general.merge(head.getPredicate(), 1L, Long::sum);
    }
  }

  private boolean isFit(List<Node> terms, BigDecimal weight) {
    if (terms.stream().anyMatch(Node::isBlank)) {
      leaveOut("name a blank node");
    } else if (terms.stream()
        .anyMatch(
            term ->
                term.equals(RDF.Nodes.nil) || (term.isURI() && term.getURI().startsWith(SQ.NS)))) {
      leaveOut("name rdf:nil or an sq: term");
    } else if (weight.doubleValue() < minWeight) {
      leaveOut("are lighter than the least weight asked for");
    } else {
      return true;
    }
    return false;
  }

  private void write(String from, String to, BigDecimal weight, boolean binds, String remark)
      throws IOException {
    out.write(TurtleRules.rule(from, to, weight.toPlainString(), binds, remark));
    written++;
  }

  private static Stream<Node> termsOf(Triple atom) {
    return Stream.of(atom.getSubject(), atom.getPredicate(), atom.getObject());
  }

  private String text(Triple atom) {
    return TurtleRules.pattern(
        text(atom.getSubject()), text(atom.getPredicate()), text(atom.getObject()));
  }

  private String text(Node term) {
    if (term.isVariable()) {
      return "_:" + term.getName();
    }
    return term.isURI() ? NodeFmtLib.str(term, prefixes) : NodeFmtLib.strNT(term);
  }

  /** Says what became of the file, and returns the number of rules written. */
  long finish(Consumer<String> summary) throws IOException {
    out.flush();
    summary.accept(
        String.format(Locale.ROOT, "Imported %,d %s", written, written == 1 ? "rule" : "rules"));
    leftOut.forEach(
        (reason, count) ->
            summary.accept(String.format(Locale.ROOT, "Left out %,d that %s", count, reason)));
    long most = general.values().stream().mapToLong(Long::longValue).max().orElse(0);
    if (most >= Settings.defaults().maxAlternatives()) {
      summary.accept(
          String.format(
              Locale.ROOT,
              "One predicate has %,d rules, so import with --min-weight, or query with --max-alternatives %d",
              most,
              most + 1));
    }
    return written;
  }
}
