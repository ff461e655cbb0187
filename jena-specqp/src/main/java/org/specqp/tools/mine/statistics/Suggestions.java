package org.specqp.tools.mine.statistics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.specqp.tools.mine.source.Thresholds;

/**
 * Chooses the rules that suggest a value for a variable. A query tries all of them for its
 * predicate, so each end of a predicate gets a fixed number.
 */
public final class Suggestions {
  private static final int MOST_CONDITIONS = 300;
  private static final int MOST_USUAL_VALUES = 30;
  private static final int DOUBT = 5;

  private Suggestions() {}

  /**
   * Returns the weight of a list's constant as a value for anything. It is half of the share that
   * have it, since it decides only where no rule that knows something of the node has spoken for
   * it.
   */
  static double usualWeight(Links links, int list) {
    return links.size(list) / 2.0 / (holders(links, list) + DOUBT);
  }

  /** Returns how many nodes have any value in the place of the list's constant. */
  private static int holders(Links links, int list) {
    return links.listsOf(Links.reverse(links.relation(list))).length;
  }

  public static List<SimilarLists.Found> usualValues(
      Links links, int[] lists, Thresholds thresholds) {
    List<SimilarLists.Found> values = new ArrayList<>();
    for (int list : lists) {
      double weight = usualWeight(links, list);
      if (weight >= thresholds.minWeight()) {
        values.add(
            new SimilarLists.Found(
                list, Links.NONE, weight, links.size(list), holders(links, list), weight));
      }
    }
    return best(links, values, MOST_USUAL_VALUES);
  }

  /** Keeps the best rules that bind, and the plain rules that are not among those. */
  public static List<SimilarLists.Found> select(Links links, List<SimilarLists.Found> found) {
    List<SimilarLists.Found> kept =
        best(links, found.stream().filter(SimilarLists.Found::binds).toList(), MOST_CONDITIONS);
    Set<List<Integer>> binding = new HashSet<>();
    kept.forEach(rule -> binding.add(List.of(rule.list(), rule.substitute())));
    for (SimilarLists.Found rule : found) {
      if (!rule.binds() && !binding.contains(List.of(rule.list(), rule.substitute()))) {
        kept.add(rule);
      }
    }
    return kept;
  }

  private static List<SimilarLists.Found> best(
      Links links, List<SimilarLists.Found> rules, int most) {
    Map<Integer, List<SimilarLists.Found>> byRelation =
        rules.stream()
            .collect(
                Collectors.groupingBy(
                    rule -> links.relation(rule.list()), TreeMap::new, Collectors.toList()));
    List<SimilarLists.Found> best = new ArrayList<>();
    for (List<SimilarLists.Found> group : byRelation.values()) {
      group.stream()
          .sorted(Comparator.comparingDouble(rule -> -rule.gain()))
          .limit(most)
          .forEach(best::add);
    }
    return best;
  }
}
