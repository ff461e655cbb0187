package org.specqp.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.specqp.benchmarks.report.Numbers;

/** The times of one task's runs. */
final class Stopwatch {
  private final Runnable task;
  private final List<Double> millis = new ArrayList<>();
  private long spentNanos;

  Stopwatch(Runnable task) {
    this.task = task;
  }

  /** Runs the tasks in turn, each until it has spent the budget, and at least once. */
  static void interleave(List<Stopwatch> watches, Duration budget) {
    List<Stopwatch> active = new ArrayList<>(watches);
    Random order = new Random(0);
    while (!active.isEmpty()) {
      round(active, order);
      active.removeIf(watch -> watch.spentNanos >= budget.toNanos());
    }
  }

  /** Runs the tasks in turn, each this many times. */
  static void interleave(List<Stopwatch> watches, int rounds) {
    List<Stopwatch> active = new ArrayList<>(watches);
    Random order = new Random(0);
    for (int i = 0; i < rounds; i++) {
      round(active, order);
    }
  }

  /** Shuffled, so that no task always finds the processor's caches as a certain other left them. */
  private static void round(List<Stopwatch> watches, Random order) {
    Collections.shuffle(watches, order);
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
