package org.specqp.store.tdb.read;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.format.ChangeLog;
import org.specqp.store.tdb.format.Commit;
import org.specqp.store.tdb.format.Delta;
import org.specqp.store.tdb.format.IndexFiles;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.store.tdb.format.PackedTable;

/**
 * One base of the index, as commits have kept it up since. A fold or a rebuild makes a new
 * generation, and the old one's files go when its last transaction ends.
 */
public final class Generation {
  private static final long CACHE_BYTES = Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 8);
  private static final int MOST_CACHED_RELATIONS = 100_000;

  private final PackedTable base;
  private final ScoreSettings settings;
  private final @Nullable Path folder;
  private final @Nullable ChangeLog log;
  private final ListCache cache = new ListCache(CACHE_BYTES);

  private final Map<RelationKey, Integer> relations = new ConcurrentHashMap<>();

  private final AtomicInteger lastUnindexed = new AtomicInteger();
  private final AtomicInteger holders = new AtomicInteger(1);
  private volatile Revision revision;
  private volatile boolean replaced;

  private record RelationKey(long graph, long predicate, boolean indexed) {}

  /**
   * The state after one commit.
   *
   * @param logged the {@link Commit#weight} of all commits since the base
   * @param stamp that of the data that it describes
   */
  public record Revision(Delta delta, long version, long logged, Commit.Stamp stamp) {}

  /** In memory there is neither a folder nor a log. */
  public Generation(
      PackedTable base,
      ScoreSettings settings,
      @Nullable Path folder,
      @Nullable ChangeLog log,
      Revision revision) {
    this.base = base;
    this.settings = settings;
    this.folder = folder;
    this.log = log;
    this.revision = revision;
  }

  public PackedTable base() {
    return base;
  }

  public ScoreSettings settings() {
    return settings;
  }

  public ListCache cache() {
    return cache;
  }

  public Revision revision() {
    return revision;
  }

  /** Looks up a committed relation. Its number never changes, so every snapshot can share it. */
  int relation(long graph, long predicate, IndexRecords records) {
    return remembered(
        new RelationKey(graph, predicate, true), () -> records.relation(graph, predicate));
  }

  /** Returns a tag under which to cache lists that are not in the index. It is no list's own. */
  int unindexedTag(long graph, long predicate) {
    return remembered(
        new RelationKey(graph, predicate, false),
        () -> lastUnindexed.incrementAndGet() | Integer.MIN_VALUE);
  }

  private int remembered(RelationKey key, IntSupplier find) {
    Integer known = relations.get(key);
    int number = known == null ? find.getAsInt() : known;
    if (known == null && number != 0) {
      if (relations.size() >= MOST_CACHED_RELATIONS) {
        relations.clear();
      }
      relations.put(key, number);
    }
    return number;
  }

  /** Makes a commit durable, which no reader sees yet. */
  public void prepare(Commit commit, Commit.Stamp stamp) throws IOException {
    if (log != null) {
      log.prepare(commit, stamp);
    }
  }

  /** Publishes the commit that was prepared, while no transaction can begin. */
  public void advance(Commit commit, Delta delta, Commit.Stamp stamp) {
    long next = revision.version + 1;
    commit.forEach((tag, first, second, third) -> cache.invalidate(tag, first, next));
    if (log != null) {
      log.commit();
    }
    revision = new Revision(delta, next, revision.logged + commit.weight(), stamp);
  }

  /** Keeps the files until {@link #release}; false if they have been let go already. */
  public boolean hold() {
    return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  /** Lets go of the index's own hold, for good, since another generation has taken over. */
  public void retire() {
    replaced = true;
    release();
  }

  public void release() {
    if (holders.decrementAndGet() == 0) {
      IOUtils.closeQuietly(log);
      if (replaced && folder != null) {
        IndexFiles.retire(folder);
      }
    }
  }
}
