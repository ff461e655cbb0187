package org.specqp.query.exec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.list.ListCompiler;
import org.specqp.rank.plan.Input;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Patterns;
import org.specqp.rank.words.WordPattern;
import org.specqp.store.MergedStore;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/**
 * A ranked pattern in one graph.
 *
 * @param importance includes what {@code rarity} adds
 * @param alternatives one for each of the input's lists, without the boost
 * @param words null unless it has words
 */
public record CompiledPattern(
    Importance importance,
    List<Alternative> alternatives,
    @Nullable WordPattern words,
    Input input) {
  private static final long LIST_BYTES = 200;

  static List<CompiledPattern> all(RankedGroup group, ListCompiler compiler) {
    QueryScope scope = group.scope();
    double[] rarities = rarities(group.patterns(), scope.settings().rarity(), compiler);
    List<CompiledPattern> all = new ArrayList<>();
    for (Triple pattern : group.patterns()) {
      Importance importance = group.importance(pattern).times(rarities[all.size()]);
      WordPattern words =
          WordPattern.hasWords(pattern)
              ? new WordPattern(
                  pattern, scope.graphs().texts(compiler.store()), scope.relaxer(), compiler)
              : null;
      List<Alternative> alternatives =
          words == null ? group.alternatives().get(all.size()) : words.alternatives();
      scope.budget().charge(LIST_BYTES * alternatives.size());
      double boost = importance.boost();
      Input input =
          words == null
              ? compiler.input(alternatives.stream().map(each -> each.times(boost)).toList())
              : new Input(compiler.slots(pattern), words.lists(boost));
      all.add(new CompiledPattern(importance, alternatives, words, input));
    }
    return all;
  }

  /** Returns the factor by which each pattern counts more than the one with the most matches. */
  private static double[] rarities(List<Triple> patterns, double rarity, ListCompiler compiler) {
    long[] matches = new long[patterns.size()];
    boolean counts = rarity > 0 && patterns.stream().filter(CompiledPattern::selects).count() > 1;
    Arrays.setAll(
        matches, i -> counts && selects(patterns.get(i)) ? count(patterns.get(i), compiler) : -1);
    double most = (double) Arrays.stream(matches).max().orElse(0);
    return Arrays.stream(matches)
        .mapToDouble(own -> own < 0 ? 1 : 1 + rarity * StrictMath.log10((most + 1) / (own + 1.0)))
        .toArray();
  }

  /** Words are no constant, and their fit already says how rare they are. */
  private static boolean selects(Triple pattern) {
    return (pattern.getSubject().isConcrete() || pattern.getObject().isConcrete())
        && !WordPattern.hasWords(pattern);
  }

  /** Counts a pattern's matches as written, by reading them where a list's size is only a bound. */
  private static long count(Triple pattern, ListCompiler compiler) {
    MatchList list = compiler.plain(pattern).asWritten();
    long[] unbound = Terms.unbound(compiler.variables().size());
    List<Node> terms = Patterns.terms(pattern);
    if (!(compiler.store() instanceof MergedStore)
        && terms.stream().distinct().count() == terms.size()
        && terms.stream().noneMatch(Node::isTripleTerm)
        && !compiler.weighting().bookkeeping().test(pattern.getPredicate())) {
      return list.size(unbound);
    }
    long count = 0;
    try (Budget reading = compiler.budget().part()) {
      for (MatchList.Cursor all = list.open(unbound, reading); all.next(); count++) {
        reading.tick();
      }
    }
    return count;
  }
}
