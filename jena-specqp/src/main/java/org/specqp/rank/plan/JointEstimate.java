package org.specqp.rank.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * Our estimator. It models the query with all its relaxations at once, and prunes those on which,
 * taken together, only a small share of the top k is expected to depend.
 *
 * <p>A sample of answers gives their number, and how often each list matches one. A pattern's
 * contribution is then the highest among the lists that match, each drawn from its histogram by
 * counts of matches, not by score mass. An answer's score is the sum over the patterns. Because no
 * pattern is held unrelaxed, answers that need several relaxations count like any other.
 */
final class JointEstimate implements Speculation {
  private static final int WALKS = 24;
  private static final int CELLS = 96;

  /** The share of the top k that may be expected to depend on pruned relaxations. */
  private static final double ACCEPTED_LOSS = 0.02;

  private final long k;
  private final double[][] shares;
  private final boolean[][] pruned;
  private final boolean tooFewAnswers;
  private double kthScore;

  JointEstimate(List<Input> inputs, long k, JoinSampler sampler) {
    this.k = k;
    this.shares = new double[inputs.size()][];
    this.pruned = new boolean[inputs.size()][];
    double ceiling = 0;
    for (int i = 0; i < inputs.size(); i++) {
      shares[i] = new double[inputs.get(i).lists().size()];
      pruned[i] = new boolean[shares[i].length];
      ceiling += ceiling(inputs.get(i));
    }
    JoinSampler.Sample sample = sampler.sample(inputs, WALKS);
    this.tooFewAnswers = sample.size() < (double) k;
    if (!tooFewAnswers && ceiling / CELLS >= Double.MIN_NORMAL && Double.isFinite(ceiling)) {
      estimate(inputs, sample, new ScoreGrid(ceiling / CELLS), sampler);
      prune();
    }
  }

  private static double ceiling(Input input) {
    return input.lists().stream().mapToDouble(MatchList::ceiling).reduce(0, Math::max);
  }

  private void estimate(
      List<Input> inputs, JoinSampler.Sample sample, ScoreGrid grid, JoinSampler sampler) {
    List<double[][]> winners = new ArrayList<>();
    List<double[]> patterns = new ArrayList<>();
    for (Input input : inputs) {
      double[][] byList = winners(input, hitRates(input, sample, sampler), grid);
      double[] pattern = new double[byList[0].length];
      for (double[] list : byList) {
        Arrays.setAll(pattern, cell -> pattern[cell] + list[cell]);
      }
      winners.add(byList);
      patterns.add(pattern);
    }
    double[] total = ScoreGrid.atLeast(ScoreGrid.sum(patterns));
    int kthCell = ScoreGrid.kthCell(total, sample.size(), k);
    kthScore = kthCell * grid.step();
    for (int i = 0; i < inputs.size(); i++) {
      List<double[]> others = new ArrayList<>(patterns);
      others.remove(i);
      double[] rest = ScoreGrid.atLeast(ScoreGrid.sum(others));
      for (int list = 0; list < shares[i].length; list++) {
        double[] wins = winners.get(i)[list];
        for (int cell = Math.max(0, kthCell - rest.length + 1); cell < wins.length; cell++) {
          shares[i][list] += wins[cell] * rest[Math.max(0, kthCell - cell)] / total[kthCell];
        }
      }
    }
  }

  /** Returns how often each list matches an answer. One made-up answer keeps rare lists above 0. */
  private static double[] hitRates(Input input, JoinSampler.Sample sample, JoinSampler sampler) {
    double[] rates = new double[input.lists().size()];
    for (int i = 0; i < rates.length; i++) {
      MatchList list = input.lists().get(i);
      if (sampler.size(list) > 0) {
        long hits = sample.answers().stream().filter(answer -> list.best(answer) >= 0).count();
        rates[i] = (hits + 0.5) / (sample.answers().size() + 1);
      }
    }
    return rates;
  }

  /** Returns the probability, by list and cell, that the list gives the pattern's contribution. */
  private static double[][] winners(Input input, double[] hitRates, ScoreGrid grid) {
    int cells = grid.cells(ceiling(input));
    double[][] wins = new double[hitRates.length][];
    double[] noneAbove = new double[hitRates.length];
    double allMiss = 1;
    for (int list = 0; list < wins.length; list++) {
      wins[list] = grid.of(input.lists().get(list), cells);
      noneAbove[list] = 1;
      allMiss *= 1 - hitRates[list];
    }
    // From the top down; within a cell, the list with the higher weight wins.
    double undecided = 1 / Math.max(1 - allMiss, Double.MIN_NORMAL);
    for (int cell = cells - 1; cell >= 0; cell--) {
      for (int list = 0; list < wins.length; list++) {
        double here = hitRates[list] * wins[list][cell];
        wins[list][cell] = undecided * here / noneAbove[list];
        undecided -= wins[list][cell];
        noneAbove[list] -= here;
      }
    }
    return wins;
  }

  private void prune() {
    List<int[]> relaxations = new ArrayList<>();
    for (int input = 0; input < shares.length; input++) {
      for (int list = 1; list < shares[input].length; list++) {
        relaxations.add(new int[] {input, list});
      }
    }
    relaxations.sort(Comparator.comparingDouble(at -> shares[at[0]][at[1]]));
    double lost = 0;
    for (int[] at : relaxations) {
      lost += shares[at[0]][at[1]];
      pruned[at[0]][at[1]] = lost <= ACCEPTED_LOSS;
    }
  }

  @Override
  public OptionalDouble kthScore() {
    return tooFewAnswers ? OptionalDouble.empty() : OptionalDouble.of(kthScore);
  }

  @Override
  public boolean keeps(int input, int list) {
    return !pruned[input][list];
  }

  @Override
  public String reason(int input, int list) {
    return tooFewAnswers
        ? "fewer than k answers are expected even with every relaxation"
        : String.format(
            Locale.ROOT, "expected in %.2f of the top %d", shares[input][list] * (double) k, k);
  }
}
