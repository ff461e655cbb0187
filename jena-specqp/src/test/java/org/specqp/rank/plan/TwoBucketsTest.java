package org.specqp.rank.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.store.Histogram;

/** Holds the paper's section 3.1 against cases worked from its formulas, and against samples. */
class TwoBucketsTest {
  private static final TwoBuckets SKEWED = new TwoBuckets(9, 0.5, 0.8, 1);

  @Test
  void theBoundaryIsWhereFourFifthsOfTheMassIsReached() {
    // The mass is 1 + 0.5 + 0.25 + 2 × 0.125 = 2, and three ranks are needed to pass 1.6.
    Histogram scores = Histogram.of(Map.of(8.0, 1L, 4.0, 1L, 2.0, 1L, 1.0, 2L));
    assertThat(TwoBuckets.of(scores, raw -> raw / 8, 1))
        .isEqualTo(new TwoBuckets(5, 0.25, 1.75 / 2, 1));
  }

  @Test
  void theExpectedScoreAtARankInvertsTheDistribution() {
    // Rank 1 of 9 is at 9/10, which is 0.7 into the upper bucket's 0.8; rank 9 is at 1/10.
    assertThat(SKEWED.expectedAt(1)).isCloseTo(0.5 + 0.5 * 0.7 / 0.8, within(1e-12));
    assertThat(SKEWED.expectedAt(8)).isCloseTo(0.5, within(1e-12));
    assertThat(SKEWED.expectedAt(9)).isCloseTo(0.25, within(1e-12));
    assertThat(SKEWED.expectedAt(10)).isZero();
  }

  @Test
  void twoUniformScoresConvolveToATriangle() {
    TwoBuckets uniform = new TwoBuckets(10, 0.2, 0.8, 1);
    assertThat(uniform.convolvedCdf(uniform, 0.5)).isCloseTo(0.125, within(1e-12));
    assertThat(uniform.convolvedCdf(uniform, 1)).isCloseTo(0.5, within(1e-12));
    assertThat(uniform.convolvedCdf(uniform, 1.5)).isCloseTo(0.875, within(1e-12));
  }

  @Test
  void aListOfZerosExpectsZero() {
    TwoBuckets zeros = TwoBuckets.of(Histogram.of(Map.of(0.0, 5L)), raw -> raw, 1);
    assertThat(zeros.expectedAt(1)).isZero();
    assertThat(zeros.join(zeros, 5).expectedAt(1)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void theConvolutionAndItsSummaryAgreeWithSampledSums(int seed) {
    Random random = new Random(seed);
    TwoBuckets left = new TwoBuckets(1000, random.nextDouble(), 0.8, 1);
    TwoBuckets right = new TwoBuckets(1000, 0.6 * random.nextDouble(), 0.85, 0.6);
    double[] sums =
        DoubleStream.generate(() -> draw(left, random) + draw(right, random))
            .limit(40_000)
            .sorted()
            .toArray();
    for (int rank = 2_000; rank < sums.length; rank += 4_000) {
      assertThat(left.convolvedCdf(right, sums[rank]))
          .isCloseTo((double) rank / sums.length, within(0.01));
    }
    double mass = 0.8 * Arrays.stream(sums).sum();
    int boundary = sums.length;
    while (mass > 0) {
      mass -= sums[--boundary];
    }
    assertThat(left.join(right, 1000).boundary()).isCloseTo(sums[boundary], within(0.03));
  }

  @Test
  void expectedScoresAgreeWithSampledOrderStatistics() {
    Random random = new Random(1);
    TwoBuckets list = new TwoBuckets(50, 0.3, 0.8, 1);
    double[] means = new double[50];
    for (int trial = 0; trial < 2_000; trial++) {
      double[] scores =
          DoubleStream.generate(() -> draw(list, random)).limit(50).sorted().toArray();
      Arrays.setAll(means, i -> means[i] + scores[i] / 2_000);
    }
    for (int rank : new int[] {1, 10, 20}) {
      assertThat(list.expectedAt(rank)).isCloseTo(means[50 - rank], within(0.01));
    }
  }

  private static double draw(TwoBuckets model, Random random) {
    return random.nextDouble() < model.upperShare()
        ? random.nextDouble(model.boundary(), model.top())
        : random.nextDouble(model.boundary());
  }

  /** The statistics of ?x :p ?x are those of every :p. */
  @Test
  void statisticsAboveTheBestMatchCountAsTheBest() {
    TwoBuckets list = TwoBuckets.of(Histogram.of(Map.of(40.0, 9L, 1.0, 1L)), score -> score, 3);

    assertThat(list.boundary()).isEqualTo(3);
    assertThat(list.join(list, 20).expectedAt(1)).isBetween(3.0, 6.0);
  }
}
