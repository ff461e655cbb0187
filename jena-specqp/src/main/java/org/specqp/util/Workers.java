package org.specqp.util;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.specqp.SpecQPException;

/** Threads that work for the caller, who gets their failures and outlives them. */
public final class Workers implements AutoCloseable {
  private static final long REPORT_MILLIS = 200;

  private final ExecutorService threads;
  private final Deque<Future<?>> tasks = new ArrayDeque<>();

  /** A piece of work. */
  @FunctionalInterface
  public interface Task {
    void run() throws IOException;
  }

  public Workers(int count) {
    threads = Executors.newFixedThreadPool(count, task -> new Thread(task, "specqp-worker"));
  }

  public void start(Task task) {
    tasks.add(
        threads.submit(
            () -> {
              task.run();
              return true;
            }));
  }

  /** Waits until no more than some tasks are unfinished, and reports now and then meanwhile. */
  public void await(int unfinished, Runnable report) {
    while (tasks.size() > unfinished) {
      try {
        tasks.element().get(REPORT_MILLIS, TimeUnit.MILLISECONDS);
        tasks.remove();
      } catch (TimeoutException e) {
        report.run();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new SpecQPException("The work on the database was interrupted", e);
      } catch (ExecutionException e) {
        throw e.getCause() instanceof IOException failure
            ? new UncheckedIOException(failure)
            : ExceptionUtils.asRuntimeException(e.getCause());
      }
    }
  }

  /** Stops what is left, and waits for that, since the caller is going to delete its files. */
  @Override
  public void close() {
    threads.shutdownNow();
    boolean interrupted = Thread.interrupted();
    while (!threads.isTerminated()) {
      try {
        threads.awaitTermination(1, TimeUnit.DAYS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
