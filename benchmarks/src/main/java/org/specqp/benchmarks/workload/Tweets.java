package org.specqp.benchmarks.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * Writes a workload in the shape of the paper's Twitter data. The queries and the tags that get
 * rules come from a sample of fixed size, so they depend on the seed alone.
 */
public final class Tweets {
  private static final String NAMESPACE = "http://example.org/";
  private static final String PREFIXES = "PREFIX : <" + NAMESPACE + ">\nPREFIX sq: <urn:specqp:>\n";
  private static final int SAMPLE = 30_000;
  private static final int TAGS_WITH_RULES = 1_000;
  private static final int RULES_PER_TAG = 10;
  private static final int QUERIED_TAGS = 200;
  private static final int QUERIES = 50;

  private final long seed;
  private final List<int[]> sample = new ArrayList<>();

  /** The most frequent tags, most frequent first. */
  private final List<Integer> frequent;

  /** Each tag's place among the frequent ones, or -1. */
  private final int[] place = new int[TweetStream.TAGS];

  /** How many tweets have both of two frequent tags, by their places. */
  private final int[][] together = new int[TAGS_WITH_RULES][TAGS_WITH_RULES];

  private Tweets(long seed) {
    this.seed = seed;
    TweetStream stream = new TweetStream(seed);
    int[] counts = new int[TweetStream.TAGS];
    for (int i = 0; i < SAMPLE; i++) {
      sample.add(stream.nextTags());
      Arrays.stream(sample.get(i)).forEach(tag -> counts[tag]++);
    }
    frequent = highest(counts).subList(0, TAGS_WITH_RULES);
    Arrays.fill(place, -1);
    IntStream.range(0, TAGS_WITH_RULES).forEach(i -> place[frequent.get(i)] = i);
  }

  /** Writes a workload with this many tag triples, and one retweet count for each tweet. */
  public static void write(Path folder, long triples, long seed) throws IOException {
    Files.createDirectories(folder.resolve("queries"));
    Tweets tweets = new Tweets(seed);
    tweets.writeData(folder.resolve("data.ttl.gz"), triples);
    tweets.writeRules(folder.resolve("rules.ttl"));
    tweets.writeQueries(folder.resolve("queries"));
    Files.writeString(
        folder.resolve("workload.properties"), "subjectScore=" + NAMESPACE + "retweets\n");
  }

  private void writeData(Path file, long triples) throws IOException {
    TweetStream stream = new TweetStream(seed);
    try (Writer out = new BufferedWriter(new OutputStreamWriter(new QuickGzip(file), UTF_8))) {
      out.write(PREFIXES);
      long left = triples;
      for (long tweet = 0; left > 0; tweet++) {
        int[] tags = stream.nextTags();
        tags = Arrays.copyOf(tags, (int) Math.min(tags.length, left));
        left -= tags.length;
        out.write(":tweet" + tweet + " :retweets " + stream.nextRetweets() + " ; :hasTag");
        for (int i = 0; i < tags.length; i++) {
          out.write((i == 0 ? " :tag" : ", :tag") + tags[i]);
        }
        out.write(" .\n");
        count(tags);
      }
    }
  }

  private void count(int[] tags) {
    for (int first : tags) {
      for (int second : tags) {
        if (place[first] >= 0 && place[second] >= 0) {
          together[place[first]][place[second]]++;
        }
      }
    }
  }

  /** A weight is the paper's: tweets with both tags, over tweets with the first. */
  private void writeRules(Path file) throws IOException {
    StringBuilder rules = new StringBuilder(PREFIXES);
    for (int from = 0; from < TAGS_WITH_RULES; from++) {
      int[] counts = together[from];
      List<Integer> targets = new ArrayList<>(highest(counts));
      targets.remove(Integer.valueOf(from));
      for (int to : targets.subList(0, Math.min(RULES_PER_TAG, targets.size()))) {
        rules.append(
            String.format(
                Locale.ROOT,
                "[] sq:from (_:s :hasTag :tag%d) ; sq:to (_:s :hasTag :tag%d) ; sq:weight %.4f .\n",
                frequent.get(from),
                frequent.get(to),
                (double) counts[to] / counts[from]));
      }
    }
    Files.writeString(file, rules);
  }

  /**
   * Half of the queries take their tags from one tweet. The others mix frequent tags at random:
   * those seldom meet, so they need relaxation and deep reading. As in the paper, most have three.
   */
  private void writeQueries(Path folder) throws IOException {
    Random random = new Random(seed);
    Set<Set<Integer>> taken = new HashSet<>();
    while (taken.size() < QUERIES) {
      int number = taken.size();
      boolean related = number < QUERIES / 2;
      int size = number % 5 == 0 ? 2 : 3;
      List<Integer> tags = new ArrayList<>(frequent.subList(0, QUERIED_TAGS));
      if (related) {
        tags.retainAll(Arrays.stream(sample.get(random.nextInt(SAMPLE))).boxed().toList());
      }
      Collections.shuffle(tags, random);
      if (tags.size() >= size && taken.add(Set.copyOf(tags.subList(0, size)))) {
        StringBuilder query = new StringBuilder(PREFIXES).append("SELECT ?x ?score {\n");
        tags.subList(0, size).forEach(tag -> query.append("  ?x :hasTag :tag" + tag + " .\n"));
        query.append("  BIND(sq:score() AS ?score)\n}\nORDER BY DESC(?score)\nLIMIT 20\n");
        String kind = related ? "related" : "mixed";
        String name = String.format(Locale.ROOT, "%s%d-%02d.rq", kind, size, number + 1);
        Files.writeString(folder.resolve(name), query);
      }
    }
  }

  /** Returns the indexes of the counts above 0, highest count first. */
  private static List<Integer> highest(int[] counts) {
    return IntStream.range(0, counts.length)
        .filter(i -> counts[i] > 0)
        .boxed()
        .sorted(Comparator.comparingInt(i -> -counts[i]))
        .toList();
  }

  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(Path file) throws IOException {
      this(Files.newOutputStream(file));
    }

    private QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
