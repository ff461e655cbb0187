package org.specqp.rank.words;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.specqp.rank.list.ListCompiler;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Patterns;
import org.specqp.rank.rules.Relaxer;
import org.specqp.rank.words.WordRelaxer.Choice;
import org.specqp.store.words.Fitting;
import org.specqp.store.words.GraphTexts;
import org.specqp.store.words.TripleScope;
import org.specqp.store.words.WordQuery;

/** A pattern with words at one end or both, tied to one graph: its alternatives and their lists. */
public final class WordPattern {
  /**
   * So many of the terms that rules name get lists of their own, which joins and explanations can
   * see into. The others share one, which is slower to probe but costs nothing until it is needed.
   */
  private static final int FIRST_TERMS = 16;

  private final List<PatternWords> ends = new ArrayList<>();
  private final ListCompiler compiler;
  private final WordRelaxer relaxer;
  private final List<Choice> choices;
  private final List<Alternative> alternatives = new ArrayList<>();

  /**
   * How an answer matches one of the alternatives.
   *
   * @param compiler has a further variable for each fitting term that the alternative holds
   * @param alternative has those variables, and its weight includes the fits
   * @param binding the answer, and the fitting terms
   * @param terms the fitting terms, by their variables
   */
  public record Match(
      ListCompiler compiler,
      Alternative alternative,
      MatchList list,
      @SuppressWarnings("ArrayRecordComponent") long[] binding,
      Map<Node, Node> terms,
      List<Fitting> fittings) {}

  /** An alternative with a variable for each of the ends that it holds. */
  private record Opened(ListCompiler wide, Alternative alternative, List<PatternWords> held) {}

  public WordPattern(Triple pattern, GraphTexts graph, Relaxer relaxer, ListCompiler compiler) {
    for (int position : List.of(TripleScope.SUBJECT, TripleScope.OBJECT)) {
      if (WordQuery.isWords(Patterns.terms(pattern).get(position))) {
        ends.add(new PatternWords(pattern, position, graph));
      }
    }
    this.compiler = compiler;
    this.relaxer = new WordRelaxer(pattern, ends, relaxer, graph.budget());
    this.choices =
        this.relaxer.first(compiler.weighting().normalize() ? FIRST_TERMS : Integer.MAX_VALUE);
    choices.forEach(choice -> alternatives.add(choice.alternative()));
    if (this.relaxer.hasMore()) {
      alternatives.add(new Alternative(List.of(pattern), this.relaxer.nextWeight(), List.of()));
    }
  }

  public static boolean hasWords(Triple pattern) {
    return WordQuery.isWords(pattern.getSubject()) || WordQuery.isWords(pattern.getObject());
  }

  /**
   * Returns the pattern itself and its relaxations, in which the words stand for any term that
   * fits. A last one without rules stands for the relaxations of all further terms.
   */
  public List<Alternative> alternatives() {
    return alternatives;
  }

  private Opened open(Choice choice) {
    List<Var> variables = new ArrayList<>(compiler.variables());
    List<PatternWords> held = new ArrayList<>();
    Alternative alternative = choice.alternative();
    for (PatternWords end : ends) {
      Fitting chosen = choice.chosen().get(end);
      Node term = chosen == null ? end.marker : chosen.term();
      if (alternative.holds(term)) {
        alternative = alternative.replacing(Map.of(term, end.variable));
        variables.add(end.variable);
        held.add(end);
      }
    }
    return new Opened(held.isEmpty() ? compiler : compiler.over(variables), alternative, held);
  }

  /** Returns the matches of each alternative, times a boost. It is called once. */
  public List<MatchList> lists(double boost) {
    List<MatchList> lists = new ArrayList<>();
    choices.forEach(choice -> lists.add(list(choice, boost, lists.isEmpty())));
    if (relaxer.hasMore()) {
      lists.add(
          new LaterTermsList(
              relaxer, choice -> list(choice, boost, false), boost, compiler.budget()));
    }
    return lists;
  }

  private MatchList list(Choice choice, double boost, boolean asWritten) {
    Opened opened = open(choice);
    MatchList list = opened.wide().list(opened.alternative().times(boost));
    for (int i = opened.held().size() - 1; i >= 0; i--) {
      PatternWords end = opened.held().get(i);
      Fitting chosen = choice.chosen().get(end);
      List<Triple> parts = opened.alternative().parts();
      int slot = compiler.variables().size() + i;
      // The pattern's own fits are known by now, and a relaxation's may never be needed.
      list =
          chosen != null
              ? new OneTermList(list, slot, compiler.store().terms().id(chosen.term()))
              : new WordList(
                  list,
                  slot,
                  () -> end.in(parts),
                  asWritten ? end.in(parts).best() : 1,
                  compiler.budget());
    }
    return list;
  }

  /** Takes the position of an alternative that matches an answer, and its list. */
  public Match match(int position, MatchList whole, long[] answer) {
    if (whole instanceof LaterTermsList later) {
      LaterTermsList.Relaxed winner = Objects.requireNonNull(later.winner(answer));
      return match(winner.choice(), winner.list(), answer);
    }
    return match(choices.get(position), whole, answer);
  }

  private Match match(Choice choice, MatchList whole, long[] answer) {
    Opened opened = open(choice);
    MatchList list = whole;
    long[] binding = answer;
    double fit = 1;
    Map<Node, Node> terms = new HashMap<>();
    List<Fitting> fittings = new ArrayList<>();
    for (PatternWords end : ends) {
      Fitting fitting = choice.chosen().get(end);
      if (opened.held().contains(end) && list instanceof NarrowingList narrowing) {
        long term = narrowing.bestTerm(binding);
        if (narrowing instanceof WordList words) {
          fitting = words.fits().describe(end.text, term);
          fit *= fitting.fit();
        }
        terms.put(end.variable, Objects.requireNonNull(fitting).term());
        binding = narrowing.with(binding, term);
        list = narrowing.inner;
      }
      // Where a rule has lost the term, the best is the string of these very words.
      fittings.add(
          fitting != null
              ? fitting
              : new Fitting(end.text, NodeFactory.createLiteralString(end.text), end.text, 1));
    }
    return new Match(
        opened.wide(), opened.alternative().times(fit), list, binding, terms, fittings);
  }
}
