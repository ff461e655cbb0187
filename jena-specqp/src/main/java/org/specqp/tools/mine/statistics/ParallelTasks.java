package org.specqp.tools.mine.statistics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.specqp.tools.mine.source.Progress;

/** Shares independent tasks among the cores. Progress is reported on the calling thread. */
public final class ParallelTasks {
  /** Each worker has arrays as long as the graph, so their number is part of the memory bound. */
  private static final int MOST_WORKERS = 4;

  private static final int BATCHES = 16;

  private ParallelTasks() {}

  /** Returns the results in the order of the tasks, whichever worker did them. */
  public static <T> List<T> run(
      int[] tasks, Supplier<IntFunction<List<T>>> newWorker, Progress progress) {
    int threads = Math.min(MOST_WORKERS, Runtime.getRuntime().availableProcessors());
    List<IntFunction<List<T>>> workers = Stream.generate(newWorker).limit(threads).toList();
    List<List<T>> results = new ArrayList<>(Collections.nCopies(tasks.length, List.of()));
    int batch = Math.max(16 * threads, tasks.length / BATCHES);
    for (int start = 0; start < tasks.length; start += batch) {
      AtomicInteger next = new AtomicInteger(start);
      int end = Math.min(tasks.length, start + batch);
      IntStream.range(0, threads)
          .parallel()
          .forEach(
              worker -> {
                for (int i = next.getAndIncrement(); i < end; i = next.getAndIncrement()) {
                  results.set(i, workers.get(worker).apply(tasks[i]));
                }
              });
      progress.reach(end);
    }
    return results.stream().flatMap(List::stream).toList();
  }
}
