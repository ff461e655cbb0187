package org.specqp.benchmarks.workload;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/** The tweets that would follow a generated workload's, to try rules on what was not mined. */
public final class LaterTweets {
  private static final String TAG = ":hasTag :tag";

  private final int size;

  /** The tweets with each predicate and object, as a rules file spells those. */
  private final Map<String, RoaringBitmap> lists = new HashMap<>();

  public LaterTweets(long seed, long skipped, int size) {
    this.size = size;
    TweetStream stream = new TweetStream(seed);
    for (long tweet = -skipped; tweet < size; tweet++) {
      int[] tags = stream.nextTags();
      long retweets = stream.nextRetweets();
      if (tweet >= 0) {
        int number = (int) tweet;
        Arrays.stream(tags).forEach(tag -> list(TAG + tag).add(number));
        list(":retweets " + retweets).add(number);
      }
    }
  }

  private RoaringBitmap list(String property) {
    return lists.computeIfAbsent(property, absent -> new RoaringBitmap());
  }

  public List<String> commonestTags(int count) {
    return lists.keySet().stream()
        .filter(property -> property.startsWith(TAG))
        .sorted(Comparator.comparingDouble(this::share).reversed().thenComparing(tag -> tag))
        .limit(count)
        .toList();
  }

  public double share(String property) {
    return (double) list(property).getCardinality() / size;
  }

  /** Returns how often a tweet with the substitute has the original too; 0 if there is none. */
  public double precision(String original, String substitute) {
    return (double) RoaringBitmap.andCardinality(list(original), list(substitute))
        / Math.max(1, list(substitute).getCardinality());
  }
}
