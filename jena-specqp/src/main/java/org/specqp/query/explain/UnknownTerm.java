package org.specqp.query.explain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.QueryCancelledException;
import org.jspecify.annotations.Nullable;
import org.specqp.LimitExceededException;
import org.specqp.query.exec.CompiledPattern;
import org.specqp.query.exec.RankedGroup;
import org.specqp.rank.rules.Patterns;
import org.specqp.store.Terms;
import org.specqp.store.words.Fits;
import org.specqp.store.words.GraphTexts;
import org.specqp.store.words.TripleScope;
import org.specqp.store.words.WordQuery;
import org.specqp.store.words.Words;

/**
 * A constant of a ranked pattern that neither the rules nor any graph that was ranked has.
 *
 * @param predicate set for a string that is in the data, but never with its pattern's predicate: it
 *     is often the label of what was meant
 */
record UnknownTerm(Node term, @Nullable Node predicate, List<Node> nearest) {
  private static final int MOST_NAMES = 3;

  /** A lower fit is more often chance than a slip. */
  private static final double LEAST_FIT = 0.4;

  /** Without a word index, advice is worth reading this many triples: a second or so. */
  private static final long MOST_SCANNED = 300_000;

  private record Near(Node term, double fit) {}

  /** Needs the transaction in which the group ran. */
  static List<UnknownTerm> of(RankedGroup group) {
    List<UnknownTerm> unknown = new ArrayList<>();
    try {
      collect(group, unknown);
    } catch (LimitExceededException | QueryCancelledException e) {
      // Advice must not fail a query that kept to its limits itself.
    }
    return unknown;
  }

  private static void collect(RankedGroup group, List<UnknownTerm> unknown) {
    List<RankedGroup.Compiled> graphs = group.compiled();
    for (int i = 0; i < group.patterns().size() && !graphs.isEmpty(); i++) {
      for (int position = 0; position < 3; position++) {
        Node term = Patterns.terms(group.patterns().get(i)).get(position);
        if (unknown.stream().noneMatch(known -> known.term.equals(term))
            && isUnknown(group, i, position)) {
          unknown.add(describe(group, group.patterns().get(i), position));
        }
      }
    }
  }

  private static boolean isUnknown(RankedGroup group, int index, int position) {
    Triple pattern = group.patterns().get(index);
    Node term = Patterns.terms(pattern).get(position);
    RankedGroup.Compiled first = group.compiled().get(0);
    CompiledPattern compiled = first.patterns().get(index);
    long[] unbound = Terms.unbound(first.compiler().variables().size());
    if (!(term.isURI() || term.isLiteral())
        || WordQuery.isWords(term)
        || group.scope().scoreSettings().isBookkeeping(pattern.getPredicate())
        || (compiled.words() == null && compiled.input().asWritten().size(unbound) > 0)
        || (term.isLiteral()
            && compiled.alternatives().stream().anyMatch(each -> each.near() != null))) {
      return false;
    }
    return !occurs(group, term, pattern.getPredicate(), position)
        && (Words.isString(term)
            ? !occursAnywhere(group, term) || occursAnywhere(group, pattern.getPredicate())
            : !occursAnywhere(group, term))
        && !group.scope().rulesName(term);
  }

  private static List<GraphTexts> graphs(RankedGroup group) {
    return group.compiled().stream()
        .map(each -> group.scope().graphs().texts(each.compiler().store()))
        .toList();
  }

  private static boolean occurs(RankedGroup group, Node term, Node predicate, int position) {
    return graphs(group).stream()
        .anyMatch(
            graph -> graph.place(predicate, position).uses(graph.store().terms().id(term)) > 0);
  }

  private static boolean occursAnywhere(RankedGroup group, Node term) {
    return term.isConcrete()
        && IntStream.of(TripleScope.PREDICATE, TripleScope.OBJECT, TripleScope.SUBJECT)
            .anyMatch(position -> occurs(group, term, Node.ANY, position));
  }

  private static UnknownTerm describe(RankedGroup group, Triple pattern, int position) {
    Node term = Patterns.terms(pattern).get(position);
    List<Node> nearest = nearest(group, term, pattern.getPredicate(), position);
    return new UnknownTerm(
        term,
        occursAnywhere(group, term) ? pattern.getPredicate() : null,
        nearest.isEmpty() ? nearest(group, term, Node.ANY, position) : nearest);
  }

  private static List<Node> nearest(RankedGroup group, Node term, Node predicate, int position) {
    String text = Words.text(term);
    List<Near> found = new ArrayList<>();
    for (GraphTexts graph : WordQuery.accepts(text) ? graphs(group) : List.<GraphTexts>of()) {
      TripleScope place = graph.place(predicate, position);
      if (position == TripleScope.PREDICATE
          || place.triples() <= MOST_SCANNED
          || graph.index() != null) {
        Fits fits = Fits.weighted(graph, place, graph.query(text));
        // More than are shown, so that ties go by name.
        for (int rank = 0; rank < 50 && fits.has(rank) && fits.fit(rank) >= LEAST_FIT; rank++) {
          found.add(new Near(graph.store().terms().node(fits.term(rank)), fits.fit(rank)));
        }
      }
    }
    return found.stream()
        .sorted(
            Comparator.comparingDouble((Near each) -> -each.fit())
                .thenComparing(each -> each.term().toString()))
        .map(Near::term)
        .filter(name -> !name.isBlank() && !name.equals(term))
        .distinct()
        .limit(MOST_NAMES)
        .toList();
  }

  /** Says what is wrong, in one line. */
  String message(Function<Node, String> format) {
    String fault =
        predicate == null
            ? " is in neither the data nor the rules."
            : " never stands with " + format.apply(predicate) + " in the data.";
    String names = nearest.stream().map(format).collect(Collectors.joining(", "));
    return format.apply(term)
        + fault
        + (names.isEmpty() ? "" : " Nearest: " + names + ".")
        + (Words.isString(term) ? " Add ^^sq:words to search by its words." : "");
  }
}
