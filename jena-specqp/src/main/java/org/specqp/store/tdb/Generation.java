package org.specqp.store.tdb;

import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.specqp.store.ScoreSettings;

/**
 * One build of the index, as commits have kept it up since. A rebuild makes a new generation, and
 * the old one closes when its last transaction ends.
 */
final class Generation {
  private static final long CACHE_BYTES = Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 8);
  private static final int MOST_CACHED_RELATIONS = 100_000;

  private final IndexTree tree;
  private final ScoreSettings settings;
  private final BlockCache cache = new BlockCache(CACHE_BYTES);
  private final Map<RelationKey, Integer> relations = new ConcurrentHashMap<>();
  private final AtomicInteger holders = new AtomicInteger(1);
  private volatile long version;
  private volatile long roots;

  private record RelationKey(long graph, long predicate) {}

  Generation(IndexTree tree, ScoreSettings settings, long roots) {
    this.tree = tree;
    this.settings = settings;
    this.roots = roots;
  }

  IndexTree tree() {
    return tree;
  }

  ScoreSettings settings() {
    return settings;
  }

  BlockCache cache() {
    return cache;
  }

  long version() {
    return version;
  }

  /** Returns {@link Storage#roots} of the data that the last commit described. */
  long roots() {
    return roots;
  }

  /** Looks up a committed relation. Its number never changes, so every snapshot can share it. */
  int relation(long graph, long predicate) {
    RelationKey key = new RelationKey(graph, predicate);
    Integer known = relations.get(key);
    if (known != null) {
      return known;
    }
    int number = tree.relation(graph, predicate);
    if (number != 0) {
      if (relations.size() >= MOST_CACHED_RELATIONS) {
        relations.clear();
      }
      relations.put(key, number);
    }
    return number;
  }

  /** Publishes a commit. Only the one writer calls this, while no transaction can begin. */
  void advance(BitSet changedStripes, long newRoots) {
    long next = version + 1;
    cache.invalidate(changedStripes, next);
    version = next;
    roots = newRoots;
  }

  /** Keeps the files open until {@link #release}; false if they are closed already. */
  boolean hold() {
    return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  void release() {
    if (holders.decrementAndGet() == 0) {
      tree.component().close();
    }
  }
}
