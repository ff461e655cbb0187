package org.specqp.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.specqp.benchmarks.report.Numbers;

/** The times of one task's runs. */
final class Stopwatch {
  /** Shared, so that a few rounds do not have the same order for every query. */
  private static final Random ORDER = new Random(0);

  private final Runnable task;
  private final List<Double> millis = new ArrayList<>();
  private long spentNanos;

  Stopwatch(Runnable task) {
    this.task = task;
  }

  /** Runs the tasks in turn, each until it has spent the budget, and at least once. */
  static void interleave(List<Stopwatch> watches, Duration budget) {
    List<Stopwatch> active = new ArrayList<>(watches);

    while (!active.isEmpty()) {
      round(active);
      active.removeIf(watch -> watch.spentNanos >= budget.toNanos());
    }
  }

  /** Runs the tasks in turn, each this many times. */
  static void interleave(List<Stopwatch> watches, int rounds) {
    List<Stopwatch> active = new ArrayList<>(watches);

    for (int i = 0; i < rounds; i++) {
      round(active);
    }
  }

  /** Shuffled, so that no task always finds the processor's caches as a certain other left them. */
  private static void round(List<Stopwatch> watches) {
    Collections.shuffle(watches, ORDER);
    watches.forEach(Stopwatch::run);
  }

  private void run() {
    long start = System.nanoTime();
    task.run();
    long nanos = System.nanoTime() - start;
    spentNanos += nanos;
    millis.add(nanos / 1e6);
  }

  int runs() {
    return millis.size();
  }

  double median() {
    return Numbers.median(millis);
  }
}
