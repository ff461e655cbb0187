package org.specqp.store.tdb.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.StoredForms;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Terms;
import org.specqp.store.TripleScorer;
import org.specqp.store.tdb.format.Aliases;
import org.specqp.store.tdb.format.Keys;

/**
 * Goes from a reifier to the triples that it describes, which need not be asserted. A quoted triple
 * is its own reifier.
 */
public final class Reifiers {
  /** The types that TDB2 reads back from a triple term as xsd:integer. */
  private static final List<XSDDatatype> INTEGERS =
      List.of(XSDDatatype.XSDlong, XSDDatatype.XSDint, XSDDatatype.XSDshort, XSDDatatype.XSDbyte);

  /** Up to this many objects, reading them all is cheaper than trying each spelling. */
  private static final int FEW_OBJECTS = 8;

  private final TdbTriples graph;
  private final Terms terms;
  private final long reifies;
  private final List<long[]> byParts;
  private final Map<Long, Map<Node, Set<Long>>> quotedByPredicate = new HashMap<>();
  private boolean notedScores;

  public Reifiers(TdbTriples graph) {
    this.graph = graph;
    this.terms = graph.terms();
    this.reifies = terms.id(RDF.Nodes.reifies);
    this.byParts =
        ScoreSettings.BY_PARTS.stream()
            .map(parts -> parts.stream().mapToLong(terms::id).toArray())
            .toList();
  }

  /**
   * Reports what the index notes about a bookkeeping statement: the alias of the triple term that
   * it annotates, and whether it may give bookkeeping triples a score of their own.
   */
  public void writeNotes(IdTriple statement, TripleScorer scorer, Keys.Sink sink) {
    boolean scoresBookkeeping = false;
    boolean isLink = statement.predicate() == reifies;
    long term = isLink ? statement.object() : statement.subject();
    if ((isLink || scorer.isScoreProperty(statement.predicate())) && terms.isTripleTerm(term)) {
      scoresBookkeeping =
          graph.settings().isBookkeeping(terms.node(term).getTriple().getPredicate());
      Node key = graph.aliasKey(term);
      if (key != null) {
        Aliases.write(key, term, sink);
      }
    }
    for (long[] parts : byParts) {
      scoresBookkeeping |=
          statement.predicate() == parts[1] && scorer.isBookkeeping(statement.object());
    }
    double inherited = scorer.subjectScore(statement.subject());
    if (!notedScores
        && (scoresBookkeeping || (inherited >= 0 && inherited != graph.settings().baseScore()))) {
      notedScores = true;
      sink.accept(Keys.SCORED_BOOKKEEPING, graph.graph(), 0, 0);
      if (graph.graph() != TdbTerms.DEFAULT_GRAPH) {
        sink.accept(Keys.SCORED_BOOKKEEPING, TdbTerms.UNION_GRAPH, 0, 0);
      }
    }
  }

  /**
   * Reports the triples of a reifier.
   *
   * @param removed statements about the reifier to count although the graph may have lost them
   */
  public void forEachTriple(long reifier, List<IdTriple> removed, Consumer<IdTriple> action) {
    for (Node term : tripleTerms(reifier, removed)) {
      resolve(term.getTriple(), action);
    }
    for (long[] parts : byParts) {
      for (long subject : values(reifier, parts[0], removed)) {
        for (long predicate : values(reifier, parts[1], removed)) {
          for (long object : values(reifier, parts[2], removed)) {
            long[] spellings = graph.spellings(object);
            List<IdTriple> found =
                spellings.length == 1
                    ? List.of()
                    : asserted(subject, predicate, LongStream.of(spellings));
            (found.isEmpty() ? List.of(new IdTriple(subject, predicate, object)) : found)
                .forEach(action);
          }
        }
      }
    }
  }

  private List<Node> tripleTerms(long reifier, List<IdTriple> removed) {
    List<Node> found = new ArrayList<>(1);
    List<Long> ids = values(reifier, reifies, removed);
    ids.add(reifier);
    for (long id : ids) {
      if (terms.isTripleTerm(id)) {
        found.add(terms.node(id));
      }
    }
    return found;
  }

  /** Returns the first triple of a reifier as text, or null if the node reifies nothing. */
  @Nullable String describe(long reifier) {
    List<Node> described = tripleTerms(reifier, List.of());
    for (long[] parts : byParts) {
      List<Node> triple = new ArrayList<>();
      for (long part : parts) {
        values(reifier, part, List.of()).stream().limit(1).map(terms::node).forEach(triple::add);
      }
      if (triple.size() == parts.length) {
        described.add(NodeFactory.createTripleTerm(triple.get(0), triple.get(1), triple.get(2)));
      }
    }
    return described.isEmpty() ? null : NodeFmtLib.strNT(described.get(0));
  }

  private List<Long> values(long reifier, long property, List<IdTriple> removed) {
    List<Long> values = new ArrayList<>(2);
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
    long predicate = terms.id(term.getPredicate());
    Node object = term.getObject();
    List<IdTriple> found = new ArrayList<>(1);
    if (term.getSubject().isTripleTerm()) {
      for (long subject : quotedSubjects(term.getSubject(), predicate)) {
        found.addAll(withObject(subject, predicate, object));
      }
    } else if (object.isTripleTerm() || !StoredForms.isPlain(object)) {
      found = withObject(terms.id(term.getSubject()), predicate, object);
    }
    if (found.isEmpty()) {
      action.accept(new IdTriple(terms.id(term.getSubject()), predicate, terms.id(object)));
    }
    found.forEach(action);
  }

  private Collection<Long> quotedSubjects(Node subject, long predicate) {
    return StoredForms.isPlain(subject)
        ? LongStream.of(graph.ids(subject)).boxed().toList()
        : quotedByPredicate
            .computeIfAbsent(predicate, this::readQuotedSubjects)
            .getOrDefault(StoredForms.key(subject), Set.of());
  }

  /** Only a score on a statement about a quoted triple that is not plain comes to this. */
  private Map<Node, Set<Long>> readQuotedSubjects(long predicate) {
    Map<Node, Set<Long>> byKey = new HashMap<>();
    graph.visit(
        Terms.ANY,
        predicate,
        Terms.ANY,
        (subject, p, o) -> {
          Node key = graph.aliasKey(subject);
          if (key != null) {
            byKey.computeIfAbsent(key, absent -> new HashSet<>(2)).add(subject);
          }
          return true;
        });
    return byKey;
  }

  private List<IdTriple> withObject(long subject, long predicate, Node object) {
    Node key = StoredForms.key(object);
    if (StoredForms.isPlain(key)) {
      return asserted(subject, predicate, LongStream.of(graph.ids(key)));
    }
    List<Long> objects = new ArrayList<>();
    if (!graph.visit(
        subject,
        predicate,
        Terms.ANY,
        (s, p, id) -> objects.add(id) && objects.size() <= FEW_OBJECTS)) {
      List<IdTriple> found = asserted(subject, predicate, usualIds(key));
      if (!found.isEmpty()) {
        return found;
      }
      objects.clear();
      graph.visit(subject, predicate, Terms.ANY, (s, p, id) -> objects.add(id));
    }
    return objects.stream()
        .filter(id -> StoredForms.key(terms.node(id)).equals(key))
        .map(id -> new IdTriple(subject, predicate, id))
        .toList();
  }

  /** Returns the ids of a key's spellings, or none if they cannot be listed. */
  private LongStream usualIds(Node key) {
    if (StoredForms.varies(key) && NodeId.inline(key) == null) {
      return LongStream.empty();
    }
    List<Node> spellings = new ArrayList<>(List.of(key));
    if (XSDDatatype.XSDinteger.equals(key.getLiteralDatatype())) {
      INTEGERS.forEach(
          type -> spellings.add(NodeFactory.createLiteralDT(key.getLiteralLexicalForm(), type)));
    }
    return spellings.stream().flatMapToLong(spelling -> LongStream.of(graph.ids(spelling)));
  }

  private List<IdTriple> asserted(long subject, long predicate, LongStream objects) {
    return objects
        .filter(object -> graph.contains(subject, predicate, object))
        .mapToObj(object -> new IdTriple(subject, predicate, object))
        .toList();
  }
}
