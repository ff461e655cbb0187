package org.specqp.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.file.PathUtils;

/** The commands of {@code kafka-cluster/run}. Each works in a new temporary folder. */
public final class Main {
  private static final String USAGE =
      """
      usage: kafka-cluster/run chaos [FAULTS [SEED]]   kill, pause, compact, restore, cut the log, and audit
             kafka-cluster/run benchmark [PATCHES]     lag, failover, catching up and queries
             kafka-cluster/run broker                  one broker, whose address is printed, until Ctrl+C""";

  private Main() {}

  /** Exits with 1 if the chaos run finds a broken promise, and then keeps its folder. */
  public static void main(String[] args) throws Exception {
    List<String> numbers = List.of(args).subList(Math.min(1, args.length), args.length);
    if (args.length == 0
        || !List.of("chaos", "benchmark", "broker").contains(args[0])
        || !numbers.stream().allMatch(number -> number.matches("[1-9]\\d{0,5}"))) {
      System.err.println(USAGE);
      System.exit(2);
    }
    Path folder = Files.createTempDirectory("specqp-cluster");
    System.err.println("Logs and data are in " + folder);
    switch (args[0]) {
      case "chaos" -> {
        List<String> violations =
            Chaos.run(folder, number(numbers, 0, 100), number(numbers, 1, 1), System.out);
        violations.stream().limit(50).forEach(System.out::println);
        System.out.println(violations.size() + " broken promises");
        if (!violations.isEmpty()) {
          System.exit(1);
        }
      }
      case "benchmark" -> Benchmark.run(folder, number(numbers, 0, 600), System.out);
      default -> serveBroker(folder);
    }
    PathUtils.deleteDirectory(folder);
    System.exit(0);
  }

  private static int number(List<String> numbers, int index, int otherwise) {
    return index < numbers.size() ? Integer.parseInt(numbers.get(index)) : otherwise;
  }

  private static void serveBroker(Path folder) throws IOException, InterruptedException {
    Brokers brokers = new Brokers(folder, 1);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  brokers.close();
                  FileUtils.deleteQuietly(folder.toFile());
                }));
    System.out.println(brokers.address());
    new CountDownLatch(1).await();
  }
}
