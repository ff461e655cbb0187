package org.specqp.store;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.thrift.ThriftConvert;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.value.DecimalNode56;
import org.apache.jena.vocabulary.RDF;

/**
 * Matches annotations to their triples although TDB2 stores the two differently.
 *
 * <p>In a triple, TDB2 keeps {@code 01} as {@code 1}. In a triple term it keeps the spelling while
 * the term is cached, but reads it back from disk by value, an {@code xsd:int} as an {@code
 * xsd:integer}. A <em>key</em> is the form that all of these agree on, and an <em>alias</em> is a
 * stored triple term that is not its own key.
 */
public final class StoredForms {
  private StoredForms() {}

  /** Returns the term as TDB2 keeps it in a triple. */
  public static Node canonical(Node term) {
    NodeId inline = term.isLiteral() ? NodeId.inline(term) : null;
    return inline == null ? term : NodeId.extract(inline);
  }

  /** Tells whether an object can be stored in more than one form. */
  public static boolean varies(Node object) {
    return object.isTripleTerm()
        || (object.isLiteral()
            && object.getLiteralLanguage().isEmpty()
            && !XSDDatatype.XSDstring.equals(object.getLiteralDatatype()));
  }

  /** TDB2 gives {@code 1.5} and {@code 1.50} different ids, and reads both back as the first. */
  public static boolean isDecimal(Node term) {
    return term.isLiteral() && XSDDatatype.XSDdecimal.equals(term.getLiteralDatatype());
  }

  /** Returns a valid decimal with each number of trailing zeros that TDB2 keeps inside an id. */
  public static List<Node> spellings(Node decimal) {
    BigDecimal value = new BigDecimal(decimal.getLiteralLexicalForm()).stripTrailingZeros();
    List<Node> spellings = new ArrayList<>();
    for (value = value.setScale(Math.max(0, value.scale()));
        DecimalNode56.valueOf(value) != null;
        value = value.setScale(value.scale() + 1)) {
      spellings.add(NodeFactory.createLiteralDT(value.toPlainString(), XSDDatatype.XSDdecimal));
    }
    return spellings;
  }

  public static Node key(Node term) {
    if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      return NodeFactory.createTripleTerm(
          triple.getSubject(), triple.getPredicate(), key(triple.getObject()));
    }
    return varies(term)
        ? canonical(ThriftConvert.convert(ThriftConvert.convert(term, true)))
        : term;
  }

  /** Tells whether a stored term is a triple term that its key would not find. */
  public static boolean isAlias(Terms terms, long id) {
    Node term = terms.node(id);
    return term.isTripleTerm() && varies(term.getTriple().getObject()) && terms.id(key(term)) != id;
  }

  /** Returns the ids of the triple terms that stand for a triple. */
  public static long[] termsFor(
      Terms terms, long subject, long predicate, long object, Function<Node, List<Long>> aliases) {
    Node value = terms.node(object);
    Node key = NodeFactory.createTripleTerm(terms.node(subject), terms.node(predicate), key(value));
    if (!varies(value)) {
      return new long[] {terms.id(key)};
    }
    return LongStream.concat(
            LongStream.of(terms.id(key)), aliases.apply(key).stream().mapToLong(Long::longValue))
        .toArray();
  }

  /** Reads all of a graph's reifiers to find its aliases, by key. */
  public static Map<Node, List<Long>> scanAliases(Triples graph, Budget budget) {
    Terms terms = graph.terms();
    Map<Node, List<Long>> aliases = new HashMap<>();
    graph.visit(
        Terms.ANY,
        terms.id(RDF.Nodes.reifies),
        Terms.ANY,
        (reifier, predicate, term) -> {
          if (isAlias(terms, term)) {
            budget.charge(400);
            aliases.computeIfAbsent(key(terms.node(term)), key -> new ArrayList<>(1)).add(term);
          }
          return true;
        });
    return aliases;
  }
}
