package org.specqp.kafka;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.CountDownLatch;
import java.util.function.LongSupplier;

/**
 * A thread that repeats a step until it is closed. It is never interrupted, which TDB2 cannot bear.
 */
final class Loop implements AutoCloseable {
  private static final long CLOSE_PATIENCE_MILLIS = 30_000;

  /**
   * A parser can overflow the usual stack on one server and not on the next. This one holds any
   * nesting that fits in a record of Kafka's default size, and costs only what is used.
   */
  private static final long STACK_BYTES = 1L << 29;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread;

  /** The step returns how many milliseconds to rest; the last task runs on the same thread. */
  Loop(String name, LongSupplier step, Runnable last) {
    this.thread = new Thread(null, () -> run(step, last), "specqp-" + name, STACK_BYTES);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  private void run(LongSupplier step, Runnable last) {
    try {
      long rest = 0;
      while (!closed.await(rest, MILLISECONDS)) {
        rest = step.getAsLong();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      last.run();
    }
  }

  /** Asks for the end, without waiting for it. */
  void stop() {
    closed.countDown();
  }

  @Override
  public void close() {
    stop();
    try {
      thread.join(CLOSE_PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
