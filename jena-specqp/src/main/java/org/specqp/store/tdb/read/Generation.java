package org.specqp.store.tdb.read;

import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.format.IndexTree;

/**
 * One build of the index, as commits have kept it up since. A rebuild makes a new generation, and
 * the old one closes when its last transaction ends.
 */
public final class Generation {
  private static final long CACHE_BYTES = Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 8);
  private static final int MOST_CACHED_RELATIONS = 100_000;

  private final IndexTree tree;
  private final ScoreSettings settings;
  private final BlockCache cache = new BlockCache(CACHE_BYTES);
  private final Map<RelationKey, Integer> relations = new ConcurrentHashMap<>();
  private final Map<RelationKey, Integer> unindexed = new ConcurrentHashMap<>();
  private final AtomicInteger lastUnindexed = new AtomicInteger();
  private final AtomicInteger holders = new AtomicInteger(1);
  private volatile long version;
  private volatile long roots;

  private record RelationKey(long graph, long predicate) {}

  public Generation(IndexTree tree, ScoreSettings settings, long roots) {
    this.tree = tree;
    this.settings = settings;
    this.roots = roots;
  }

  public IndexTree tree() {
    return tree;
  }

  public ScoreSettings settings() {
    return settings;
  }

  public BlockCache cache() {
    return cache;
  }

  public long version() {
    return version;
  }

  /** Returns {@link Storage#roots} of the data that the last commit described. */
  public long roots() {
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

  /** Returns a tag under which to cache lists that are not in the index. It is no list's own. */
  int unindexedTag(long graph, long predicate) {
    if (unindexed.size() >= MOST_CACHED_RELATIONS) {
      unindexed.clear();
    }
    return unindexed.computeIfAbsent(
        new RelationKey(graph, predicate),
        key -> lastUnindexed.incrementAndGet() | Integer.MIN_VALUE);
  }

  /** Publishes a commit. Only the one writer calls this, while no transaction can begin. */
  public void advance(BitSet changedStripes, long newRoots) {
    long next = version + 1;
    cache.invalidate(changedStripes, next);
    version = next;
    roots = newRoots;
  }

  /** Keeps the files open until {@link #release}; false if they are closed already. */
  public boolean hold() {
    return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  public void release() {
    if (holders.decrementAndGet() == 0) {
      tree.component().close();
    }
  }
}
