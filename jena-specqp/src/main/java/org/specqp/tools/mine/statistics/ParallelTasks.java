package org.specqp.tools.mine.statistics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.specqp.tools.mine.source.Progress;
import org.specqp.util.Workers;

/** Shares independent tasks among the cores. Progress is reported on the calling thread. */
public final class ParallelTasks {
  /** Each worker has arrays as long as the graph, so their number is part of the memory bound. */
  private static final int MOST_WORKERS = 4;

  private ParallelTasks() {}

  /** Returns the results in the order of the tasks, whichever worker did them. */
  public static <T> List<T> run(
      int[] tasks, Supplier<IntFunction<List<T>>> newWorker, Progress progress) {
    int threads = Math.min(MOST_WORKERS, Runtime.getRuntime().availableProcessors());
    List<List<T>> results = new ArrayList<>(Collections.nCopies(tasks.length, List.of()));
    AtomicInteger next = new AtomicInteger();
    try (Workers workers = new Workers(threads)) {
      for (IntFunction<List<T>> worker : Stream.generate(newWorker).limit(threads).toList()) {
        workers.start(
            () -> {
              for (int i; (i = next.getAndIncrement()) < tasks.length && !Thread.interrupted(); ) {
                results.set(i, worker.apply(tasks[i]));
              }
            });
      }
      workers.await(0, () -> progress.reach(Math.min(next.get(), tasks.length)));
    }
    return results.stream().flatMap(List::stream).toList();
  }
}
