package org.specqp.tools.mine.statistics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.specqp.tools.mine.source.Thresholds;

/**
 * Mines what may stand in for a whole predicate: other predicates, inverses and chains.
 *
 * <p>Each is tried as a query would use it, from sampled subjects and objects of the predicate. A
 * pattern gets the best of its alternatives, so a weight matters only for the answers that no
 * better rule gives. The chains are therefore put in order by a first trial, and then weighed on
 * those answers alone, which also drops the chains that add nothing.
 */
public final class Chains {
  private static final int PROPOSALS = 100;
  private static final int FINALISTS = 40;

  /** Work is counted in edges read, at each end of the predicate. */
  private static final int FIRST_TRIAL_WORK = 5_000;

  private static final int SECOND_TRIAL_WORK = 500_000;
  private static final int MOST_WORK_PER_WALK = 1_000;

  /** A chain that reads more on average goes through hubs, and would slow every query down. */
  private static final int MOST_MEAN_WORK = 200;

  /** One node with very many answers must not outvote all the others. */
  private static final double MOST_ANSWERS_COUNTED = 100;

  /** Wrong answers that are assumed beforehand, so that a few right ones prove little. */
  private static final double DOUBT = 10;

  /** What a chain must add to the mean reciprocal rank for each edge that it makes a query read. */
  private static final double LEAST_GAIN_PER_WORK = 0.000_03;

  private final Links links;
  private final Thresholds thresholds;
  private final ChainFinder finder;
  private final ChainWalk walk;
  private final Marks right;
  private final Marks given;
  private int wrongSoFar;

  /** A chain that stands in for a predicate, and was right for so many of the answers tried. */
  public record Found(int predicate, Chain chain, double weight, long right, long tried) {}

  private static final class Trial {
    final Chain forward;
    final Chain backward;
    double weightedHits;
    double weightedAnswers;
    long hits;
    long answers;

    /** The reciprocal ranks that the hits would have had as hidden answers. */
    double gain;

    long triples;
    long work;
    int walks;

    Trial(Chain chain) {
      forward = chain;
      backward = chain.reversed();
    }

    double weight() {
      return weightedHits / (weightedAnswers + DOUBT);
    }

    double meanWork() {
      return (double) work / walks;
    }
  }

  public Chains(Links links, Thresholds thresholds) {
    this.links = links;
    this.thresholds = thresholds;
    this.finder = new ChainFinder(links);
    this.walk = new ChainWalk(links, MOST_WORK_PER_WALK);
    this.right = new Marks(links.nodes());
    this.given = new Marks(links.nodes());
  }

  public List<Found> mine(int predicate) {
    List<Trial> first = new ArrayList<>();
    for (Chain chain : finder.propose(predicate, Math.max(PROPOSALS, thresholds.top()))) {
      Trial trial = new Trial(chain);
      run(predicate, List.of(trial), FIRST_TRIAL_WORK);
      if (trial.hits > 0 && (chain.length() == 1 || trial.meanWork() <= MOST_MEAN_WORK)) {
        first.add(trial);
      }
    }
    List<Trial> second =
        first.stream()
            .sorted(Comparator.comparingDouble(trial -> -trial.gain / trial.triples))
            .limit(Math.max(FINALISTS, thresholds.top()))
            .sorted(Comparator.comparingDouble(trial -> -trial.weight()))
            .map(trial -> new Trial(trial.forward))
            .toList();
    run(predicate, second, SECOND_TRIAL_WORK);
    return second.stream()
        .filter(this::isWorthKeeping)
        .sorted(Comparator.comparingDouble(trial -> -trial.gain))
        .limit(thresholds.top())
        .map(
            trial -> new Found(predicate, trial.forward, trial.weight(), trial.hits, trial.answers))
        .toList();
  }

  /** A triple may be found from both of its ends, so the support is half of the hits. */
  private boolean isWorthKeeping(Trial trial) {
    return trial.hits / 2 >= Math.max(1, thresholds.minSupport())
        && trial.weight() >= thresholds.minWeight()
        && trial.gain / trial.triples >= LEAST_GAIN_PER_WORK * trial.meanWork();
  }

  /** Walks from the predicate's subjects, and then from its objects, until the work is spent. */
  private void run(int predicate, List<Trial> trials, long budget) {
    int forward = Links.forward(predicate);
    for (int relation : new int[] {forward, Links.reverse(forward)}) {
      int[] lists = links.listsOf(relation);
      Spread order = new Spread(lists.length);
      long work = 0;
      for (int turn = 0; turn < lists.length && work < budget; turn++) {
        int list = lists[order.at(turn)];
        right.clear();
        given.clear();
        wrongSoFar = 0;
        for (int edge = links.start(list); edge < links.end(list); edge++) {
          right.add(links.member(edge));
        }
        work += links.size(list);
        for (Trial trial : trials) {
          work += judge(trial, list);
        }
      }
    }
  }

  /** Counts the answers that no earlier chain has given for this list, and returns the work. */
  private int judge(Trial trial, int list) {
    int relation = links.relation(list);
    walk.walk(links.constant(list), Links.isForward(relation) ? trial.forward : trial.backward);
    int hits = 0;
    int wrong = 0;
    for (int i = 0; i < walk.ends(); i++) {
      int end = walk.end(i);
      boolean isRight = right.has(end);
      if ((!isRight || walk.isStraight(end)) && links.isKnown(relation, end) && given.add(end)) {
        hits += isRight ? 1 : 0;
        wrong += isRight ? 0 : 1;
      }
    }
    // A query asks about one node, so a node counts no more for having many triples.
    double vote = Math.min(1, MOST_ANSWERS_COUNTED / Math.max(1, hits + wrong)) / links.size(list);
    trial.weightedHits += vote * hits;
    trial.weightedAnswers += vote * (hits + wrong);
    trial.hits += hits;
    trial.answers += hits + wrong;
    trial.gain += hits / (1 + wrongSoFar + wrong / 2.0);
    trial.triples += links.size(list);
    trial.work += walk.work();
    trial.walks++;
    wrongSoFar += wrong;
    return walk.work() + trial.forward.length();
  }
}
