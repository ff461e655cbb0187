package org.specqp.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.benchmarks.engine.CutOffException;
import org.specqp.benchmarks.engine.Execution;
import org.specqp.benchmarks.workload.Answer;

/** One execution's first run, which gives the rows to check, and its timed repetitions. */
final class Trial {
  /** A run this long has warmed itself up, and is too dear to repeat. */
  private static final Duration SLOW = Duration.ofMillis(500);

  private final Stopwatch repetitions;
  private final double firstMillis;
  private final @Nullable List<Answer> rows;

  /** Makes the first run. */
  Trial(Execution execution, Duration limit) {
    repetitions = new Stopwatch(() -> execution.run(Execution.UNLIMITED));
    Supplier<List<Answer>> result;
    long start = System.nanoTime();
    try {
      result = execution.run(limit);
    } catch (CutOffException e) {
      result = null;
    }
    long nanos = System.nanoTime() - start;
    boolean late = !limit.isZero() && nanos > limit.toNanos();
    firstMillis = (late ? limit.toNanos() : nanos) / 1e6;
    rows = result == null || late ? null : result.get();
  }

  /**
   * Runs the executions for this long, for the compiler and the caches. Each gets an equal share of
   * the time, or a few slow ones would leave the fast ones cold.
   */
  static void warmUp(List<Execution> executions, Duration time) {
    long end = System.nanoTime() + time.toNanos();
    List<Execution> quick = new ArrayList<>();
    for (int i = 0; i < executions.size() && System.nanoTime() < end; i++) {
      if (new Trial(executions.get(i), SLOW).isQuick()) {
        quick.add(executions.get(i));
      }
    }
    long[] spent = new long[quick.size()];
    for (long now = System.nanoTime(); spent.length > 0 && now < end; now = System.nanoTime()) {
      int next = ArrayUtils.indexOf(spent, NumberUtils.min(spent));
      quick.get(next).run(Execution.UNLIMITED);
      spent[next] += System.nanoTime() - now;
    }
  }

  /** Repeats the quick ones in turn, each until it has spent the budget. */
  static void repeat(Collection<Trial> trials, Duration budget) {
    Stopwatch.interleave(
        trials.stream().filter(Trial::isQuick).map(trial -> trial.repetitions).toList(), budget);
  }

  private boolean isQuick() {
    return rows != null && firstMillis < SLOW.toMillis();
  }

  /** Empty if the run was cut off. */
  Optional<List<Answer>> rows() {
    return Optional.ofNullable(rows);
  }

  /** Returns the median of the repetitions, or without any, the time of the first run. */
  double millis() {
    return repetitions.runs() == 0 ? firstMillis : repetitions.median();
  }

  int runs() {
    return Math.max(1, repetitions.runs());
  }
}
