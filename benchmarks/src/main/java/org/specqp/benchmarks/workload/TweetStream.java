package org.specqp.benchmarks.workload;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * An endless, seeded stream of tweets. A tweet has one topic, and draws each tag from that topic or
 * from the whole vocabulary. Topics and tags follow Zipf's law. Retweets follow a Pareto law and
 * are independent of the tags, so the best tweets of one tag are seldom the best of another.
 */
final class TweetStream {
  static final int TAGS = 100_000;

  private static final int TOPICS = 300;
  private static final int TAGS_PER_TOPIC = 60;
  private static final int TOPICAL_VOCABULARY = 20_000;
  private static final double TOPICAL_SHARE = 0.6;
  private static final int MOST_TAGS = 12;
  private static final double RETWEET_TAIL = 1.1;
  private static final double MOST_RETWEETS = 3_000_000;

  private final Random random;
  private final double[] tagLaw = zipf(TAGS, 1);
  private final double[] topicLaw = zipf(TOPICS, 0.8);
  private final double[] topicalLaw = zipf(TAGS_PER_TOPIC, 1);
  private final int[][] topics = new int[TOPICS][];

  TweetStream(long seed) {
    random = new Random(seed);
    // A flatter law, so that topics share some tags but mostly have their own.
    double[] choice = zipf(TOPICAL_VOCABULARY, 0.5);
    for (int topic = 0; topic < TOPICS; topic++) {
      topics[topic] =
          IntStream.generate(() -> draw(choice)).distinct().limit(TAGS_PER_TOPIC).toArray();
    }
  }

  /** Returns the next tweet's tags, each once. */
  int[] nextTags() {
    int[] topic = topics[draw(topicLaw)];
    return IntStream.generate(
            () -> random.nextDouble() < TOPICAL_SHARE ? topic[draw(topicalLaw)] : draw(tagLaw))
        .distinct()
        .limit(1L + random.nextInt(MOST_TAGS))
        .toArray();
  }

  /** Returns a retweet count, which is 0 about half of the time. */
  long nextRetweets() {
    double pareto = StrictMath.pow(1 - random.nextDouble(), -1 / RETWEET_TAIL);
    return (long) Math.min(pareto, MOST_RETWEETS) - 1;
  }

  private int draw(double[] cumulative) {
    double point = random.nextDouble() * cumulative[cumulative.length - 1];
    int index = Arrays.binarySearch(cumulative, point);
    return index >= 0 ? index : -index - 1;
  }

  private static double[] zipf(int size, double exponent) {
    double[] cumulative = new double[size];
    double sum = 0;
    for (int rank = 0; rank < size; rank++) {
      sum += StrictMath.pow(rank + 1, -exponent);
      cumulative[rank] = sum;
    }
    return cumulative;
  }
}
