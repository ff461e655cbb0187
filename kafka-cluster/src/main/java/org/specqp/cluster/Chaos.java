package org.specqp.cluster;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.producer.KafkaProducer;

/**
 * Kills and pauses three brokers and three servers under load, while the servers are compacted and
 * replaced by backups. Then it cuts the log's tail, and audits what has come of it all.
 */
final class Chaos {
  private static final String TOPIC = "chaos";

  /** Longer than the sessions of brokers and writers, so that many a pause deposes its victim. */
  private static final int LONGEST_PAUSE_MILLIS = 3000;

  private final Brokers brokers;
  private final List<Served> servers;
  private final Path backups;
  private final Random random;
  private final List<String> violations = new ArrayList<>();

  private Chaos(Brokers brokers, List<Served> servers, Path backups, long seed) {
    this.backups = backups;
    this.brokers = brokers;
    this.servers = servers;
    this.random = new Random(seed);
  }

  /** Returns the broken promises. The seed fixes the faults, but not the moments that they hit. */
  static List<String> run(Path folder, int faults, long seed, PrintStream out) throws Exception {
    List<Served> servers = new ArrayList<>();
    try (Brokers brokers = new Brokers(folder, 3)) {
      Path config = Served.quickFailover(folder);
      Path backups = folder.resolve("backups");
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
                "--update",
                "--allow-compact",
                "--backup-dir",
                backups));
      }
      servers.forEach(Served::awaitReady);
      Chaos chaos = new Chaos(brokers, servers, backups, seed);
      Workload workload = new Workload(servers, brokers, TOPIC);
      long start = System.nanoTime();
      try (workload) {
        for (int fault = 1; fault <= faults; fault++) {
          awaitWrites(workload);
          String what =
              switch (fault % 3) {
                case 1 -> chaos.strikeWhileCompacting();
                case 2 -> chaos.strike() + ", and " + chaos.replaceByBackup();
                default -> chaos.strike();
              };
          out.printf(
              "%4d s  fault %d: %s%n", (System.nanoTime() - start) / 1_000_000_000, fault, what);
        }
        servers.forEach(Served::awaitReady);
        awaitWrites(workload);
      }
      chaos.audit(workload, out);
      if (chaos.violations.isEmpty()) {
        chaos.loseTail(workload);
        out.println("cut the log's tail, and restored every server from a backup");
        chaos.audit(workload, out);
      }
      return chaos.violations;
    } finally {
      servers.forEach(Served::close);
    }
  }

  private void audit(Workload workload, PrintStream out) {
    // A last write settles any commit whose outcome is still open.
    Child.await("a last write", () -> workload.writeOne(Served.awaitWriter(servers).http()).isOk());
    Audit audit = new Audit(workload.history, brokers.read(TOPIC));
    out.println(audit.summary());
    violations.addAll(audit.violations(servers.stream().map(Served::http).toList()));
  }

  private String strikeWhileCompacting() {
    servers.forEach(Served::awaitReady);
    List<CompletableFuture<Http.Reply>> compactions =
        servers.stream()
            .map(
                server ->
                    CompletableFuture.supplyAsync(
                        () -> server.http().send("POST", "/$/compact", null, ""),
                        task -> new Thread(task).start()))
            .toList();
    String what = strike();
    List<Http.Reply> failed =
        compactions.stream().map(CompletableFuture::join).filter(reply -> !reply.isOk()).toList();
    if (failed.size() > 1 || failed.stream().anyMatch(reply -> reply.status() != Http.LOST)) {
      violations.add("compactions failed on servers that were not killed: " + failed);
    }
    return what + " while all servers compacted";
  }

  private Path backUp(Served server) {
    String reply = server.awaitReady().http().send("POST", "/$/backup", null, "").ok().body();
    return backups.resolve(
        JsonParser.parseString(reply).getAsJsonObject().get("backup").getAsString());
  }

  private String replaceByBackup() throws IOException {
    int from = random.nextInt(3);
    Path backup = backUp(servers.get(from));
    servers.get((from + 1) % 3).restore(backup);
    PathUtils.deleteDirectory(backup);
    return "replaced a server by another's backup";
  }

  /** One server is paused, one is stopped and one runs, while others take a commit's offsets. */
  private void loseTail(Workload workload) throws IOException {
    Path backup = backUp(servers.get(0));
    long[] lost = {-1};
    Child.await(
        "a write to lose",
        () -> {
          Http.Reply reply =
              Served.awaitWriter(servers).http().update("INSERT DATA { :lost :n 1 }");
          lost[0] = reply.offset();
          return reply.isOk();
        });
    servers.forEach(
        server -> Child.await("the write", () -> server.http().query("ASK {}", lost[0]).isOk()));
    servers.get(0).process().pause();
    servers.get(1).close();
    brokers.loseTail(TOPIC, lost[0]);
    try (KafkaProducer<byte[], byte[]> producer = brokers.producer()) {
      for (int i = 0; i < 3; i++) {
        workload.produceOne(producer, TOPIC);
      }
    }
    servers.get(0).process().resume();
    servers.get(1).process().restart();
    for (Served server : servers) {
      Child.await(
          "the server on " + server.database() + " to refuse its lost commit",
          () -> server.http().query("ASK {}", -1).body().contains("has lost the record"));
      if (server.http().isReady()) {
        violations.add(server.database() + " is ready with a commit that the log has lost");
      }
    }
    for (Served server : servers) {
      server.restore(backup);
    }
    servers.forEach(Served::awaitReady);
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
