package org.specqp.tools.mine.statistics;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Tells how much of an overlap with one list is luck, by empirical Bayes.
 *
 * <p>Each candidate has a true precision, on one of a few levels from the list's base rate upwards.
 * Expectation-maximisation finds how many candidates are on each level, from the overlaps of them
 * all, the empty ones too. So 2 of 4 counts for little where 100,000 candidates at the base rate
 * would give as many such overlaps as were seen, and in full where they would give none.
 */
public final class Luck {
  /** More levels and rounds fit more closely, and cost time for each list. */
  private static final int LEVELS = 12;

  private static final int ROUNDS = 20;
  private static final double TOP_LEVEL = 0.9;

  /** The candidates assumed on each level: more trusts a lone strong overlap sooner. */
  private static final double LEAST_PER_LEVEL = 0.05;

  /**
   * A short list gives a rough prior, which would blur its strong rules. So for such a list a count
   * beyond this multiple of the base rate is taken as it is. Lower lets more luck through.
   */
  private static final double BEYOND_CHANCE = 16;

  private static final int SHORT_LIST = 500;

  /** Candidates are pooled in cells, by the classes of their size and of their overlap. */
  private static final int CLASSES = classOf(Integer.MAX_VALUE) + 1;

  private final Links links;
  private final Sizes sizes;
  private final BitSet relations = new BitSet();
  private final BitSet cells = new BitSet();
  private final double[] count = new double[CLASSES * CLASSES];
  private final double[] tried = new double[CLASSES * CLASSES];
  private final double[] right = new double[CLASSES * CLASSES];
  private final double[] trust = new double[CLASSES * CLASSES];
  private final double[][] likelihoods = new double[CLASSES * CLASSES][LEVELS];
  private final double[] level = new double[LEVELS];
  private final double[] logHit = new double[LEVELS];
  private final double[] logMiss = new double[LEVELS];
  private final double[] prior = new double[LEVELS];
  private final double[] scratch = new double[LEVELS];
  private double beyondDoubt;

  /** How many lists each relation has in each class of size, and their members in all. */
  public static final class Sizes {
    private final int[][] lists;
    private final int[][] members;

    public Sizes(Links links) {
      lists = new int[links.relations()][];
      members = new int[links.relations()][];
      for (int relation = 0; relation < lists.length; relation++) {
        int[] all = links.listsOf(relation);
        int classes = classOf(Arrays.stream(all).map(links::size).max().orElse(0)) + 1;
        lists[relation] = new int[classes];
        members[relation] = new int[classes];
        for (int list : all) {
          lists[relation][classOf(links.size(list))]++;
          members[relation][classOf(links.size(list))] += links.size(list);
        }
      }
    }
  }

  Luck(Links links, Sizes sizes) {
    this.links = links;
    this.sizes = sizes;
  }

  /** Numbers up to 4 have a class each, and larger ones two for each doubling. */
  private static int classOf(int number) {
    int shift = Math.max(0, Integer.SIZE - 2 - Integer.numberOfLeadingZeros(number));
    return 2 * shift + (number >> shift);
  }

  private int cell(ListPartners partners, int partner) {
    return classOf(links.size(partner)) * CLASSES + classOf(partners.seen(partner));
  }

  /** Learns from the partners just found for a list. */
  void fit(int list, ListPartners partners) {
    pool(list, partners);
    double base = Math.min(TOP_LEVEL, (double) links.size(list) / links.nodes());
    beyondDoubt = links.size(list) <= SHORT_LIST ? BEYOND_CHANCE * base : 1;
    double step = Math.pow(TOP_LEVEL / base, 1.0 / (LEVELS - 1));
    for (int i = 0; i < LEVELS; i++) {
      level[i] = i == 0 ? base : level[i - 1] * step;
      logHit[i] = Math.log(level[i]);
      logMiss[i] = Math.log1p(-level[i]);
      prior[i] = base / level[i];
    }
    int[] used = cells.stream().filter(cell -> count[cell] > 0).toArray();
    for (int cell : used) {
      double looked = tried[cell] / count[cell] / partners.scale();
      double hits = right[cell] / count[cell];
      likelihood(hits, Math.max(hits, looked), likelihoods[cell]);
    }
    for (int round = 0; round < ROUNDS; round++) {
      improvePrior(used);
    }
    for (int cell : used) {
      trust[cell] = trust(likelihoods[cell]);
    }
  }

  /** The candidates are the lists, of two or more, of each relation that has a partner. */
  private void pool(int list, ListPartners partners) {
    cells.stream().forEach(cell -> count[cell] = tried[cell] = right[cell] = 0);
    cells.clear();
    relations.clear();
    for (int i = 0; i < partners.count(); i++) {
      int partner = partners.partner(i);
      int size = links.size(partner);
      if (size > 1) {
        relations.set(links.relation(partner));
        add(classOf(size) * CLASSES, -1, -size, 0);
        if (partner != list) {
          add(cell(partners, partner), 1, size, partners.seen(partner));
        }
      }
    }
    for (int relation : relations.stream().toArray()) {
      for (int size = 2; size < sizes.lists[relation].length; size++) {
        add(size * CLASSES, sizes.lists[relation][size], sizes.members[relation][size], 0);
      }
    }
  }

  private void add(int cell, int lists, int members, int hits) {
    cells.set(cell);
    count[cell] += lists;
    tried[cell] += members;
    right[cell] += hits;
  }

  /** Each level loses one candidate, so that no overlap vouches for itself. */
  private void improvePrior(int[] used) {
    Arrays.fill(scratch, 0);
    for (int cell : used) {
      double[] likelihood = likelihoods[cell];
      double total = 0;
      for (int i = 0; i < LEVELS; i++) {
        total += prior[i] * likelihood[i];
      }
      double share = count[cell] / total;
      for (int i = 0; i < LEVELS; i++) {
        scratch[i] += share * likelihood[i];
      }
    }
    for (int i = 0; i < LEVELS; i++) {
      prior[i] = Math.max(LEAST_PER_LEVEL, prior[i] * scratch[i] - 1);
    }
  }

  /** Fills in the binomial likelihood of each level, as a share of the highest. */
  private void likelihood(double hits, double looked, double[] into) {
    double highest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < LEVELS; i++) {
      into[i] = hits * logHit[i] + (looked - hits) * logMiss[i];
      highest = Math.max(highest, into[i]);
    }
    for (int i = 0; i < LEVELS; i++) {
      into[i] = Math.exp(into[i] - highest);
    }
  }

  /** Returns the share of a partner's seen precision that is to be expected of new members. */
  double trust(ListPartners partners, int partner) {
    return trust[cell(partners, partner)];
  }

  /** Returns the same for a count of its own. */
  double trust(int hits, int looked) {
    likelihood(hits, looked, scratch);
    return trust(scratch);
  }

  /** The mean level under the prior, over that under none, so the levels' coarseness cancels. */
  private double trust(double[] likelihood) {
    double naive = 0;
    double naiveTotal = 0;
    for (int i = 0; i < LEVELS; i++) {
      naive += likelihood[i] * level[i];
      naiveTotal += likelihood[i];
    }
    double informed = 0;
    double total = 0;
    for (int i = 0; i < LEVELS; i++) {
      double share = level[i] > beyondDoubt ? 1 : level[i] * naiveTotal / naive;
      informed += prior[i] * likelihood[i] * share;
      total += prior[i] * likelihood[i];
    }
    return informed / total;
  }
}
