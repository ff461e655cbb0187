package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.specqp.BadInputException;
import org.specqp.benchmarks.engine.Tdb;
import org.specqp.benchmarks.report.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "soak",
    description =
        "Sends small writes and ranked queries to ./specqp serve --auto-compact, and checks its"
            + " answers, its folder's size and its heap.")
final class SoakCommand implements Callable<Integer> {
  private static final long DISK_SLACK = 256_000_000;
  private static final long HEAP_SLACK = 16_000_000;
  private static final int HEAP_SAMPLES = 20;
  private static final long PAUSE_NANOS = 20_000_000;
  private static final Pattern COMPACTED = Pattern.compile("compacted .* waited (\\d+) ms");

  @Option(names = "--writes", defaultValue = "100000", description = "Transactions to send.")
  int writes;

  @Option(names = "--data", paramLabel = "FILE", description = "More data, which stays as it is.")
  List<Path> data = new ArrayList<>();

  @Mixin Output output;

  private final Queue<String> failures = new ConcurrentLinkedQueue<>();
  private final AtomicLong sent = new AtomicLong();
  private final AtomicLong acknowledged = new AtomicLong();
  private final AtomicLong queries = new AtomicLong();
  private final AtomicLong peakBytes = new AtomicLong();
  private final List<Long> heap = new ArrayList<>();
  private final LongSummaryStatistics writeNanos = new LongSummaryStatistics();
  private volatile boolean done;

  @Override
  public Integer call() throws IOException {
    if (writes < HEAP_SAMPLES) {
      throw new BadInputException("--writes must be " + HEAP_SAMPLES + " or more");
    }
    Path folder = output.work.resolve("soak");
    FileUtils.deleteDirectory(folder.toFile());
    Files.createDirectories(folder);
    Path database = folder.resolve("db");
    String location = "--loc=" + database;
    Path start = Files.writeString(folder.resolve("start.ttl"), new SoakHistory().turtle());
    List<String> load = Processes.specqp("load", location, start.toString());
    data.forEach(file -> load.add(file.toString()));
    Processes.run(load);

    Path log = folder.resolve("served.log");
    try (ServerProcess server = new ServerProcess(log, location, "--update", "--auto-compact")) {
      SoakHistory seen = new SoakHistory();
      CompletableFuture<Void> others =
          CompletableFuture.allOf(repeat(() -> read(server, seen)), repeat(() -> size(database)));
      try {
        write(server);
      } finally {
        done = true;
        others.join();
      }
    }
    Processes.run(Processes.specqp("check", location));
    Processes.run(Processes.specqp("compact", location));
    report(Tdb.allocatedBytes(database), Files.readString(log));
    failures.forEach(failure -> output.print("**Failed:** " + failure + "\n"));
    return failures.isEmpty() ? 0 : 1;
  }

  private CompletableFuture<Void> repeat(Runnable step) {
    Runnable loop =
        () -> {
          try {
            while (!done && failures.isEmpty()) {
              step.run();
              LockSupport.parkNanos(PAUSE_NANOS);
            }
          } catch (RuntimeException e) {
            failures.add("after " + acknowledged + " writes: " + e);
          }
        };
    return CompletableFuture.runAsync(loop, task -> new Thread(task).start());
  }

  private void write(ServerProcess server) {
    SoakHistory history = new SoakHistory();
    while (history.writes() < writes && failures.isEmpty()) {
      String update = history.next();
      sent.incrementAndGet();
      long start = System.nanoTime();
      server.update(update);
      writeNanos.accept(System.nanoTime() - start);
      if (acknowledged.incrementAndGet() % (writes / HEAP_SAMPLES) == 0) {
        long bytes = liveHeap(server);
        heap.add(bytes);
        System.err.println(acknowledged + " writes, " + rounded(bytes / 1e6) + " MB of heap");
      }
    }
    String count = server.query(SoakHistory.COUNT).lines().toList().get(1);
    if (Long.parseLong(count) != history.triples()) {
      failures.add("the server has " + count + " triples, not " + history.triples());
    }
  }

  /** An answer must be that of a commit between the request and the reply, and never go back. */
  private void read(ServerProcess server, SoakHistory seen) {
    long earliest = acknowledged.get();
    String answer =
        server.post(
            "/ds/sparql" + SoakHistory.PARAMETERS, "application/sparql-query", SoakHistory.QUERY);
    long latest = sent.get();
    List<String> rows = answer.lines().skip(1).toList();
    while (seen.writes() < earliest || !seen.isAnswer(rows)) {
      if (seen.writes() == latest) {
        failures.add("a wrong answer between writes " + earliest + " and " + latest + ": " + rows);
        return;
      }
      seen.next();
    }
    queries.incrementAndGet();
    // This fails while there is no index.
    server.get("/$/ready");
  }

  private void size(Path database) {
    try {
      peakBytes.accumulateAndGet(Tdb.allocatedBytes(database), Math::max);
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
    LockSupport.parkNanos(4 * PAUSE_NANOS);
  }

  /** A histogram of the heap comes after a full collection, and ends with its total. */
  private static long liveHeap(ServerProcess server) {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    List<String> lines =
        Processes.run(List.of(jcmd, Long.toString(server.pid()), "GC.class_histogram"));
    return Long.parseLong(lines.get(lines.size() - 1).replaceAll(".* ", ""));
  }

  private void report(long liveBytes, String log) {
    LongSummaryStatistics waits =
        COMPACTED
            .matcher(log)
            .results()
            .mapToLong(match -> Long.parseLong(match.group(1)))
            .summaryStatistics();
    Table table = new Table("Measure", "Value");
    table.add("Writes", acknowledged.get());
    table.add("Answers checked", queries.get());
    table.add("Compactions", waits.getCount());
    table.add("Mean write, ms", rounded(writeNanos.getAverage() / 1e6));
    table.add("Slowest write, ms", rounded(writeNanos.getMax() / 1e6));
    table.add("Writers held by a compaction, mean ms", fixed(waits.getAverage(), 0));
    table.add("Writers held by a compaction, most ms", Math.max(0, waits.getMax()));
    table.add("Live size, MB", rounded(liveBytes / 1e6));
    table.add("Largest size, MB", rounded(peakBytes.get() / 1e6));
    if (peakBytes.get() > 3 * liveBytes + DISK_SLACK) {
      failures.add("the folder passed three times its live size plus 256 MB");
    }
    if (heap.size() >= HEAP_SAMPLES) {
      // The least of several, since a sample may fall in a compaction. The first quarter warms up.
      long early = Collections.min(heap.subList(HEAP_SAMPLES / 4, HEAP_SAMPLES / 2));
      long late = Collections.min(heap.subList(heap.size() - HEAP_SAMPLES / 4, heap.size()));
      table.add("Heap in the second quarter, MB", rounded(early / 1e6));
      table.add("Heap in the last quarter, MB", rounded(late / 1e6));
      if (late > early + HEAP_SLACK) {
        failures.add("the heap grew");
      }
    }
    output.print(table.markdown());
  }
}
