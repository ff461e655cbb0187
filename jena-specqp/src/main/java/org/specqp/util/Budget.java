package org.specqp.util;

import java.lang.ref.Cleaner;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.jena.query.QueryCancelledException;
import org.jspecify.annotations.Nullable;
import org.specqp.LimitExceededException;

/**
 * What a query may still use: every loop asks it whether to go on, and everything that grows with
 * the data is charged to it before it is allocated. Not thread-safe.
 */
public final class Budget implements AutoCloseable {
  /** Queries reserve from the process's share in steps, so that small ones never touch it. */
  private static final long RESERVATION = 2L << 20;

  private static final long PROCESS_LIMIT = Runtime.getRuntime().maxMemory() / 2;
  private static final AtomicLong PROCESS_RESERVED = new AtomicLong();

  private final @Nullable Budget parent;
  private final Budget root;
  private final AtomicBoolean cancelled;
  private final long limit;
  private long used;
  private long allowed = RESERVATION;
  private @Nullable AtomicLong reserved;
  private int ticks;

  public Budget(long limit, AtomicBoolean cancelled) {
    this(null, limit, cancelled);
  }

  private Budget(@Nullable Budget parent, long limit, AtomicBoolean cancelled) {
    this.parent = parent;
    this.root = parent == null ? this : parent.root;
    this.limit = limit;
    this.cancelled = cancelled;
  }

  /** Returns a budget for work that is not a query's. */
  public static Budget unlimited() {
    Budget budget = new Budget(Long.MAX_VALUE, new AtomicBoolean());
    budget.allowed = Long.MAX_VALUE;
    return budget;
  }

  /** Returns a budget that draws on this one, and gives everything back when it is closed. */
  public Budget part() {
    return new Budget(this, limit, cancelled);
  }

  /** Throws {@link QueryCancelledException} soon after a timeout, an abort or an interrupt. */
  public void tick() {
    if ((++root.ticks & 63) == 0 && (cancelled.get() || Thread.interrupted())) {
      throw new QueryCancelledException();
    }
  }

  public void charge(long bytes) {
    used += bytes;
    if (parent != null) {
      parent.charge(bytes);
    } else if (used > limit) {
      throw new LimitExceededException(
          "The query needs more than maxMemory, "
              + limit
              + " bytes. Add a LIMIT, make its patterns more selective, or raise maxMemory.");
    } else if (used > allowed) {
      reserve(used - allowed + RESERVATION);
    }
  }

  /** Returns maxMemory. Unlike what is left of it, that is the same for every page of a result. */
  public long limit() {
    return limit;
  }

  public void chargeArray(long longs) {
    charge(8 * longs);
    if (longs >= Integer.MAX_VALUE) {
      throw new LimitExceededException(
          "The query keeps track of more matches than fit in one table. Add a LIMIT.");
    }
  }

  public void release(long bytes) {
    used -= bytes;
    if (parent != null) {
      parent.release(bytes);
    }
  }

  private void reserve(long bytes) {
    AtomicLong mine = reserved;
    if (mine == null) {
      AtomicLong counter = new AtomicLong();
      // An execution that is dropped without being closed must not keep its share for ever.
      Cleanup.CLEANER.register(this, () -> giveBack(counter));
      reserved = counter;
      mine = counter;
    }
    allowed += bytes;
    mine.addAndGet(bytes);
    if (PROCESS_RESERVED.addAndGet(bytes) > PROCESS_LIMIT) {
      throw new LimitExceededException(
          "The running ranked queries need more than half of the heap, whatever maxMemory allows."
              + " Add a LIMIT, try again later, or give Java more memory with -Xmx.");
    }
  }

  private static void giveBack(AtomicLong reservation) {
    PROCESS_RESERVED.addAndGet(-reservation.getAndSet(0));
  }

  @Override
  public void close() {
    release(used);
    if (reserved != null) {
      giveBack(reserved);
    }
  }

  /** Starts the cleaner's thread only when a query first grows large. */
  private static final class Cleanup {
    static final Cleaner CLEANER = Cleaner.create();
  }
}
