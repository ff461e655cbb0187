package org.specqp.store.tdb.read;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.specqp.store.tdb.format.Keys;
import org.specqp.util.TupleMap;

/**
 * A bounded cache of the index's lists, as blocks and postings, shared by readers of different
 * snapshots.
 *
 * <p>A part that was read at one version serves a reader at another if its list has not changed
 * since the earlier of the two. Changes are remembered per stripe of lists, so a commit invalidates
 * little. A hit is a join's inner loop: it takes no lock, writes nothing and allocates nothing,
 * which is why this is not a general-purpose cache.
 */
public final class ListCache {
  private static final int WAYS = 4;
  private static final int STRIPES = 1 << 14;
  private static final int BYTES_PER_SLOT = 256;

  private final AtomicReferenceArray<@Nullable Entry> slots;

  /** The hash of each slot's entry, so that a search reads no other. A stale one is only a miss. */
  private final int[] hashes;

  private final AtomicLongArray changedAt = new AtomicLongArray(STRIPES);
  private final AtomicLong bytes = new AtomicLong();
  private final AtomicInteger hand = new AtomicInteger();
  private final long capacity;
  private final int mask;

  private record Entry(int tag, long fixedEnd, long offset, long version, Object part, long bytes) {
    boolean is(int otherTag, long otherEnd, long otherOffset) {
      return fixedEnd == otherEnd && tag == otherTag && offset == otherOffset;
    }
  }

  public ListCache(long capacity) {
    this.capacity = capacity;
    this.mask = Integer.highestOneBit((int) (capacity / BYTES_PER_SLOT)) - 1;
    this.slots = new AtomicReferenceArray<>(mask + 1);
    this.hashes = new int[mask + 1];
  }

  private static int stripe(int tag, long fixedEnd) {
    return hash(tag, fixedEnd, 0) & (STRIPES - 1);
  }

  private static int hash(int tag, long fixedEnd, long offset) {
    return TupleMap.mix(fixedEnd + (tag + (offset << 32)) * 0xC2B2AE3D27D4EB4FL);
  }

  @Nullable Object get(int tag, long fixedEnd, long offset, long version) {
    int home = hash(tag, fixedEnd, offset);
    for (int way = 0; way < WAYS; way++) {
      int slot = (home + way) & mask;
      Entry entry = hashes[slot] == home ? slots.getAcquire(slot) : null;
      if (entry != null && entry.is(tag, fixedEnd, offset)) {
        boolean current =
            entry.version == version
                || changedAt.get(stripe(tag, fixedEnd)) <= Math.min(entry.version, version);
        return current ? entry.part : null;
      }
    }
    return null;
  }

  void put(int tag, long fixedEnd, long offset, long version, Object part, long size) {
    int home = hash(tag, fixedEnd, offset);
    int chosen = -1;
    for (int way = 0; way < WAYS; way++) {
      int slot = (home + way) & mask;
      if (slots.get(slot) == null ? chosen < 0 : hashes[slot] == home) {
        chosen = way;
      }
    }
    if (chosen < 0) {
      chosen = hand.incrementAndGet() & (WAYS - 1);
    }
    bytes.addAndGet(size);
    hashes[(home + chosen) & mask] = home;
    replace((home + chosen) & mask, new Entry(tag, fixedEnd, offset, version, part, size));
    for (int swept = 0; swept <= mask && bytes.get() > capacity; swept++) {
      replace(hand.incrementAndGet() & mask, null);
    }
  }

  private void replace(int slot, @Nullable Entry entry) {
    Entry old = slots.getAndSet(slot, entry);
    if (old != null) {
      bytes.addAndGet(-old.bytes);
    }
  }

  /** Takes the start of a record that changed, before any reader can start at the new version. */
  void invalidate(int tag, long first, long version) {
    changedAt.set(stripe(tag, Keys.isById(tag) ? first : 0), version);
  }
}
