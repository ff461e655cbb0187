package org.specqp.host;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/**
 * Cancels a query or an update on time. The alarm of Jena 5.6.0, unlike that of 6.2.0, waits for a
 * lock that the query holds while its plan is set up, which is when OFFSET and some joins do all
 * their work.
 */
public final class Deadline implements AutoCloseable {
  private static final ScheduledThreadPoolExecutor CLOCK = clock();

  private final @Nullable Future<?> alarm;

  /** Sets the cancel signal of a running execution's context; 0 or less never does. */
  public Deadline(Context execution, long millis) {
    AtomicBoolean signal = Context.getOrSetCancelSignal(execution);
    this.alarm = millis <= 0 ? null : CLOCK.schedule(() -> signal.set(true), millis, MILLISECONDS);
  }

  private static ScheduledThreadPoolExecutor clock() {
    ScheduledThreadPoolExecutor clock =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, "specqp-deadlines");
              thread.setDaemon(true);
              return thread;
            });
    clock.setRemoveOnCancelPolicy(true);
    return clock;
  }

  @Override
  public void close() {
    if (alarm != null) {
      alarm.cancel(false);
    }
  }
}
