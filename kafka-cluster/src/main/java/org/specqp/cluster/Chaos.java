package org.specqp.cluster;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Kills and pauses three brokers and three servers under load, and audits what comes of it. */
final class Chaos {
  private static final String TOPIC = "chaos";

  /** Longer than the sessions of brokers and writers, so that many a pause deposes its victim. */
  private static final int LONGEST_PAUSE_MILLIS = 3000;

  private final Brokers brokers;
  private final List<Served> servers;
  private final Random random;

  private Chaos(Brokers brokers, List<Served> servers, long seed) {
    this.brokers = brokers;
    this.servers = servers;
    this.random = new Random(seed);
  }

  /** Returns the broken promises. The seed fixes the faults, but not the moments that they hit. */
  static List<String> run(Path folder, int faults, long seed, PrintStream out) throws Exception {
    List<Served> servers = new ArrayList<>();
    try (Brokers brokers = new Brokers(folder, 3)) {
      Path config = Served.quickFailover(folder);
      for (int i = 0; i < 3; i++) {
        servers.add(
            Served.start(
                folder,
                "server-" + i,
                Child.FRUGAL,
                "--kafka",
                brokers.address(),
                "--topic",
                TOPIC,
                "--kafka-config",
                config,
                "--update"));
      }
      servers.forEach(Served::awaitReady);
      Chaos chaos = new Chaos(brokers, servers, seed);
      Workload workload = new Workload(servers, brokers, TOPIC);
      long start = System.nanoTime();
      try (workload) {
        for (int fault = 1; fault <= faults; fault++) {
          awaitWrites(workload);
          String what = chaos.strike();
          out.printf(
              "%4d s  fault %d: %s%n", (System.nanoTime() - start) / 1_000_000_000, fault, what);
        }
        servers.forEach(Served::awaitReady);
        awaitWrites(workload);
      }
      // A last write settles any commit whose outcome is still open.
      Child.await(
          "a last write", () -> Served.awaitWriter(servers).http().update("INSERT DATA {}").isOk());
      Audit audit = new Audit(workload.history, brokers.read(TOPIC));
      out.println(audit.summary());
      return audit.violations(servers.stream().map(Served::http).toList());
    } finally {
      servers.forEach(Served::close);
    }
  }

  /** Each fault meets a cluster that has got over the last one far enough to take writes. */
  private static void awaitWrites(Workload workload) {
    int before = workload.acknowledged();
    Child.await("writes to be taken again", () -> workload.acknowledged() > before + 3);
  }

  private String strike() {
    int role = random.nextInt(4);
    int choice = random.nextInt(6);
    boolean kill = random.nextInt(5) < 2;
    int pause = 1 + random.nextInt(LONGEST_PAUSE_MILLIS);
    Child.sleep(random.nextInt(100));
    Child victim;
    if (role == 0) {
      // Kafka promises nothing once two of three brokers have lost what they had not flushed.
      Child.await("the brokers to be in sync", () -> brokers.areInSync(TOPIC));
      victim = brokers.nodes().get(choice % 3);
    } else {
      Served writer = Served.awaitWriter(servers);
      List<Served> readers = servers.stream().filter(server -> !server.equals(writer)).toList();
      victim = (role == 1 ? readers.get(choice % 2) : writer).process();
    }
    String name = role == 0 ? "a broker" : role == 1 ? "a reader" : "the writer";
    if (kill) {
      victim.restart();
      return "killed " + name;
    }
    victim.pause();
    Child.sleep(pause);
    victim.resume();
    return "paused " + name + " for " + pause + " ms";
  }
}
