package org.specqp.rank.words;

import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.specqp.rank.rules.Patterns;
import org.specqp.store.words.FitFormula;
import org.specqp.store.words.Fits;
import org.specqp.store.words.GraphTexts;
import org.specqp.store.words.Hits;
import org.specqp.store.words.TermScope;
import org.specqp.store.words.TextIndex;
import org.specqp.store.words.TripleScope;
import org.specqp.store.words.WordQuery;

/** The words at one end of a pattern, weighed by the terms that stand there in one graph. */
final class PatternWords {
  /** Stands in the pattern for any fitting term while rules rewrite it. */
  final Node marker;

  /** Takes the marker's place when an alternative is matched. No query can spell it. */
  final Var variable;

  final int position;
  final String text;

  private final GraphTexts graph;
  private final WordQuery query;
  private final FitFormula formula;
  private final Map<TermScope, Fits> byPlace = new HashMap<>();
  private final IdentityHashMap<Set<Node>, List<Fits>> bySet = new IdentityHashMap<>();

  PatternWords(Triple pattern, int position, GraphTexts graph) {
    Node literal = Patterns.terms(pattern).get(position);
    this.position = position;
    this.text = literal.getLiteralLexicalForm();
    // The same words at both ends are still two choices of a term.
    this.marker =
        position == TripleScope.OBJECT && literal.equals(pattern.getSubject())
            ? NodeFactory.createLiteralDT(text + " ", literal.getLiteralDatatype())
            : literal;
    this.variable = Var.alloc("_:words" + position);
    this.graph = graph;
    this.query = graph.query(text);
    TermScope own = graph.place(pattern.getPredicate(), position);
    Hits hits = graph.find(query, own);
    this.formula = FitFormula.weighted(query, hits);
    byPlace.put(own, new Fits(graph, own, hits, formula));
  }

  /** Returns the fitting terms that stand where the variable first does in some patterns. */
  Fits in(List<Triple> parts) {
    Triple part =
        parts.stream()
            .filter(each -> Patterns.terms(each).contains(variable))
            .findFirst()
            .orElseThrow();
    TermScope place = graph.place(part.getPredicate(), Patterns.terms(part).indexOf(variable));
    return byPlace.computeIfAbsent(place, key -> fits(place, graph.find(query, place)));
  }

  private Fits fits(TermScope place, Hits hits) {
    return new Fits(graph, place, hits, formula);
  }

  /** Returns the terms of a lasting set that fit, whether or not the graph has them. */
  List<Fits> among(Set<Node> terms) {
    TextIndex index = graph.index();
    return bySet.computeIfAbsent(
        terms,
        key -> {
          if (index == null) {
            return List.of(scan(terms));
          }
          TextIndex.Split split = index.split(terms);
          Fits indexed = fits(split.indexed(), graph.find(query, split.indexed()));
          return List.of(indexed, scan(split.others()));
        });
  }

  /** Returns those of a few terms that fit. */
  Fits scan(Collection<Node> terms) {
    TermScope place = graph.placeOf(terms);
    return fits(place, graph.scan(query, place));
  }
}
