package org.specqp.tools.mine.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.specqp.tools.mine.source.Thresholds;

/**
 * Mines what may stand in for a pattern with one constant end: any other such pattern, whatever its
 * predicate and direction. One overlap serves two questions. "Who speaks English?" wants the most
 * precise substitutes. "What does Ada speak?" wants the conditions that hold for many, as rules
 * that bind; these are costly, since a query tries all of a predicate's, so {@link Suggestions}
 * picks few.
 */
public final class SimilarLists {
  private static final int MOST_MEMBERS_CHECKED = 500;
  private static final int CANDIDATES_PER_RULE = 2;
  private static final int CONDITIONS_PER_LIST = 50;
  private static final int LEAST_SIZE_TO_SUGGEST = 4;

  /** A member without any value for the predicate is weak evidence against a suggested value. */
  private static final double UNKNOWN = 1.0 / 3;

  /** How many answers the precision of a whole substitute counts for, beside its new answers. */
  private static final double PRIOR_ANSWERS = 5;

  private final Links links;
  private final BitSet nameable;
  private final Thresholds thresholds;
  private final ListPartners partners;
  private final Luck luck;
  private final Marks original;
  private final Marks given;

  /**
   * A list that stands in for another, and has so many members of it among its own.
   *
   * @param substitute {@link Links#NONE} for a usual value, which needs no condition
   * @param gain what suggesting the list's constant is worth; 0 for a rule that does not bind
   */
  public record Found(int list, int substitute, double weight, int right, int tried, double gain) {
    public boolean binds() {
      return gain > 0;
    }
  }

  /** Estimated counts of members that are in the original list, and that are not. */
  private record Tally(int right, int wrong) {}

  public SimilarLists(Links links, Luck.Sizes sizes, BitSet nameable, Thresholds thresholds) {
    this.links = links;
    this.nameable = nameable;
    this.thresholds = thresholds;
    this.partners = new ListPartners(links);
    this.luck = new Luck(links, sizes);
    this.original = new Marks(links.nodes());
    this.given = new Marks(links.nodes());
  }

  /**
   * Few answers prove little, so one right one is taken off and two are added. Where {@link Luck}
   * explains more than that, it decides.
   */
  private static double precision(double right, double tried, double trust) {
    return Math.min((right - 1) / (tried + 2), trust * right / tried);
  }

  public List<Found> mine(int list) {
    partners.find(list);
    if (IntStream.range(0, partners.count())
        .noneMatch(i -> isCandidate(list, partners.partner(i)))) {
      return List.of();
    }
    luck.fit(list, partners);
    original.clear();
    for (int edge = links.start(list); edge < links.end(list); edge++) {
      original.add(links.member(edge));
    }
    List<Found> found = new ArrayList<>();
    addSubstitutes(list, found);
    if (links.size(list) >= LEAST_SIZE_TO_SUGGEST) {
      addConditions(list, found);
    }
    return found;
  }

  /** A substitute is weighed mostly on the members that no better one has. */
  private void addSubstitutes(int list, List<Found> found) {
    int most = Math.min(thresholds.top(), 1 + links.size(list) / 2);
    IntToDoubleFunction promise =
        partner -> partners.seen(partner) == links.size(partner) ? 0 : estimatedPrecision(partner);
    given.clear();
    for (Found rule : weigh(list, best(list, promise, CANDIDATES_PER_RULE * (long) most), 1)) {
      Tally fresh = give(rule);
      double ofFresh =
          (fresh.right() + PRIOR_ANSWERS * rule.weight())
              / (fresh.right() + fresh.wrong() + PRIOR_ANSWERS);
      double weight = Math.min(rule.weight(), ofFresh);
      if (fresh.wrong() > 0 && weight >= thresholds.minWeight() && found.size() < most) {
        found.add(new Found(list, rule.substitute(), weight, rule.right(), rule.tried(), 0));
      }
    }
  }

  private void addConditions(int list, List<Found> found) {
    double usual = Suggestions.usualWeight(links, list);
    IntToDoubleFunction promise =
        partner -> partners.estimate(partner) * (estimatedPrecision(partner) - usual);
    given.clear();
    for (Found rule : weigh(list, best(list, promise, CONDITIONS_PER_LIST), UNKNOWN)) {
      Tally fresh = give(rule);
      double gain = fresh.right() * (rule.weight() - usual);
      if (fresh.wrong() > 0 && gain > 0) {
        found.add(
            new Found(list, rule.substitute(), rule.weight(), rule.right(), rule.tried(), gain));
      }
    }
  }

  private double estimatedPrecision(int partner) {
    return precision(
        partners.estimate(partner), links.size(partner), luck.trust(partners, partner));
  }

  private boolean isCandidate(int list, int partner) {
    return partners.seen(partner) > 1 && partner != list && nameable.get(links.constant(partner));
  }

  /** Returns the partners with the highest promise above 0. */
  private int[] best(int list, IntToDoubleFunction promise, long most) {
    long[] keys = new long[partners.count()];
    int count = 0;
    for (int i = 0; i < partners.count(); i++) {
      int partner = partners.partner(i);
      if (isCandidate(list, partner)) {
        float value = (float) promise.applyAsDouble(partner);
        if (value > 0) {
          // Positive floats are in the order of their bits.
          keys[count++] = ((long) Float.floatToIntBits(value) << Integer.SIZE) | partner;
        }
      }
    }
    Arrays.sort(keys, 0, count);
    int[] best = new int[(int) Math.min(count, most)];
    for (int i = 0; i < best.length; i++) {
      best[i] = (int) keys[count - 1 - i];
    }
    return best;
  }

  /** Counts each candidate's members, hubs too, and returns the good enough ones, best first. */
  private List<Found> weigh(int list, int[] candidates, double unknown) {
    List<Found> weighed = new ArrayList<>();
    int relation = links.relation(list);
    for (int other : candidates) {
      int stride = stride(other);
      int right = 0;
      int tried = 0;
      double against = 0;
      for (int edge = links.start(other); edge < links.end(other); edge += stride) {
        int member = links.member(edge);
        if (original.has(member)) {
          right++;
          tried++;
        } else if (links.isKnown(relation, member)) {
          tried++;
          against +=
              unknown < 1 && links.list(member, Links.reverse(relation)) == Links.NONE
                  ? unknown
                  : 1;
        }
      }
      double weight = precision(right, right + against, luck.trust(right, tried));
      if (right >= thresholds.minSupport() && weight > 0 && weight >= thresholds.minWeight()) {
        weighed.add(new Found(list, other, weight, right, tried, 0));
      }
    }
    weighed.sort(Comparator.comparingDouble(rule -> -rule.weight()));
    return weighed;
  }

  /** Counts the members of a substitute that no earlier one has given. */
  private Tally give(Found rule) {
    int stride = stride(rule.substitute());
    int right = 0;
    int wrong = 0;
    for (int edge = links.start(rule.substitute());
        edge < links.end(rule.substitute());
        edge += stride) {
      int member = links.member(edge);
      if (links.isKnown(links.relation(rule.list()), member) && given.add(member)) {
        right += original.has(member) ? stride : 0;
        wrong += original.has(member) ? 0 : stride;
      }
    }
    return new Tally(right, wrong);
  }

  private int stride(int list) {
    return 1 + (links.size(list) - 1) / MOST_MEMBERS_CHECKED;
  }
}
