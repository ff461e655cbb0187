package org.specqp.store.tdb.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.store.StoredForms;
import org.specqp.store.Terms;
import org.specqp.store.Triples;

/** Goes from a reifier to the triples that it describes, which need not be asserted. */
public final class Reifiers {
  /** The types that TDB2 reads back from a triple term as xsd:integer. */
  private static final List<XSDDatatype> INTEGERS =
      List.of(XSDDatatype.XSDlong, XSDDatatype.XSDint, XSDDatatype.XSDshort, XSDDatatype.XSDbyte);

  private final Triples graph;
  private final Terms terms;
  private final long reifies;
  private final long[] parts;

  public Reifiers(Triples graph) {
    this.graph = graph;
    this.terms = graph.terms();
    this.reifies = terms.id(RDF.Nodes.reifies);
    this.parts =
        new long[] {
          terms.id(RDF.Nodes.subject), terms.id(RDF.Nodes.predicate), terms.id(RDF.Nodes.object)
        };
  }

  public boolean isReifies(long predicate) {
    return predicate == reifies;
  }

  /**
   * Reports the triples of a reifier.
   *
   * @param removed statements about the reifier to count although the graph may have lost them
   */
  public void forEachTriple(long reifier, List<IdTriple> removed, Consumer<IdTriple> action) {
    for (long term : values(reifier, reifies, removed)) {
      Node node = terms.node(term);
      if (node.isTripleTerm()) {
        resolve(node.getTriple(), action);
      }
    }
    for (long subject : values(reifier, parts[0], removed)) {
      for (long predicate : values(reifier, parts[1], removed)) {
        for (long object : values(reifier, parts[2], removed)) {
          action.accept(new IdTriple(subject, predicate, object));
        }
      }
    }
  }

  /** Returns the first triple of a reifier as text, or null if the node reifies nothing. */
  @Nullable String describe(long reifier) {
    for (long term : values(reifier, reifies, List.of())) {
      if (terms.node(term).isTripleTerm()) {
        return NodeFmtLib.strNT(terms.node(term));
      }
    }
    List<Node> triple = new ArrayList<>();
    for (long part : parts) {
      values(reifier, part, List.of()).stream().limit(1).map(terms::node).forEach(triple::add);
    }
    return triple.size() < parts.length
        ? null
        : NodeFmtLib.strNT(
            NodeFactory.createTripleTerm(triple.get(0), triple.get(1), triple.get(2)));
  }

  private List<Long> values(long reifier, long property, List<IdTriple> removed) {
    List<Long> values = new ArrayList<>(1);
    graph.visit(reifier, property, Terms.ANY, (s, p, value) -> values.add(value));
    for (IdTriple statement : removed) {
      if (statement.predicate() == property && !values.contains(statement.object())) {
        values.add(statement.object());
      }
    }
    return values;
  }

  /** Finds the asserted triples with the term's key; failing any, reports the term as it is. */
  private void resolve(Triple term, Consumer<IdTriple> action) {
    long subject = terms.id(term.getSubject());
    long predicate = terms.id(term.getPredicate());
    Node key = StoredForms.key(term.getObject());
    List<Long> objects = new ArrayList<>(1);
    if (StoredForms.varies(key) && (key.isTripleTerm() || NodeId.inline(key) == null)) {
      graph.visit(
          subject,
          predicate,
          Terms.ANY,
          (s, p, object) ->
              !StoredForms.key(terms.node(object)).equals(key) || objects.add(object));
    } else if (key.isLiteral() && XSDDatatype.XSDinteger.equals(key.getLiteralDatatype())) {
      objects.add(terms.id(key));
      for (XSDDatatype type : INTEGERS) {
        objects.add(terms.id(NodeFactory.createLiteralDT(key.getLiteralLexicalForm(), type)));
      }
      objects.removeIf(object -> !graph.contains(subject, predicate, object));
    } else if (StoredForms.isDecimal(key)) {
      StoredForms.spellings(key).forEach(spelling -> objects.add(terms.id(spelling)));
      objects.removeIf(object -> !graph.contains(subject, predicate, object));
    }
    if (objects.isEmpty()) {
      objects.add(terms.id(key));
    }
    objects.forEach(object -> action.accept(new IdTriple(subject, predicate, object)));
  }
}
