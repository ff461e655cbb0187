package org.specqp.cluster;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.apache.jena.vocabulary.RDF;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Measures one broker and two replicas against a server without Kafka, all on this machine. */
final class Benchmark {
  private static final String TOPIC = "benchmark";
  private static final String PATCH = "application/rdf-patch";
  private static final int TRIPLES_PER_PATCH = 20;
  private static final int TAGS = 20;
  private static final List<String> JAVA =
      List.of("-Xmx1g", "-XX:+UseSerialGC", "-XX:-DontCompileHugeMethods");

  private final Brokers brokers;
  private final int size;
  private final PrintStream out;
  private final Random random = new Random(1);

  private Benchmark(Brokers brokers, int size, PrintStream out) {
    this.brokers = brokers;
    this.size = size;
    this.out = out;
  }

  /** The size is the number of patches to catch up with; the other counts follow from it. */
  static void run(Path folder, int size, PrintStream out) throws Exception {
    TDBInternal.expel(DatabaseMgr.connectDatasetGraph(folder.resolve("plain").toString()));
    try (Brokers brokers = new Brokers(folder, 1)) {
      Object[] flags = {"--kafka", brokers.address(), "--topic", TOPIC, "--update"};
      Benchmark benchmark = new Benchmark(brokers, size, out);
      try (Served plain = Served.start(folder, "plain", JAVA, "--update").awaitReady();
          Served first = Served.start(folder, "first", JAVA, flags).awaitReady()) {
        Served.awaitWriter(List.of(first));
        benchmark.catchUp(plain.http(), first.http());
        benchmark.queries(plain.http(), first.http());
        try (Served second = Served.start(folder, "second", JAVA, flags).awaitReady()) {
          benchmark.lag(plain.http(), first.http(), second.http());
          benchmark.failOver("stopped", first.process()::terminate, second.http());
          first.process().restart();
          first.awaitReady();
          benchmark.failOver("killed", second::close, first.http());
        }
      }
    }
  }

  private String patch() {
    StringBuilder rows = new StringBuilder();
    for (int i = 0; i < TRIPLES_PER_PATCH; i++) {
      String triple =
          "<http://example.org/item%d> <http://example.org/tag> <http://example.org/tag%d>"
              .formatted(random.nextInt(size * 4), random.nextInt(TAGS));
      String reifier = "<_:r" + Long.toHexString(random.nextLong()) + ">";
      rows.append(
          "A %s .\nA %s <%s> <<( %1$s )>> .\n".formatted(triple, reifier, RDF.reifies.getURI()));
      rows.append(
          "A %s <urn:specqp:score> %d .\n".formatted(reifier, 1 + random.nextInt(1_000_000)));
    }
    return rows.toString();
  }

  /** Both get the same patches, a first quarter of them to warm up. Sending them is counted too. */
  private void catchUp(Http plain, Http replica) throws ExecutionException, InterruptedException {
    try (KafkaProducer<byte[], byte[]> producer = brokers.producer()) {
      for (int count : List.of(size / 4 + 1, size)) {
        List<String> patches = Stream.generate(this::patch).limit(count).toList();
        double direct =
            millis(
                () -> patches.forEach(patch -> plain.send("POST", "/ds/patch", PATCH, patch).ok()));
        long start = System.nanoTime();
        List<Future<RecordMetadata>> sent =
            patches.stream()
                .map(patch -> producer.send(Brokers.record(TOPIC, PATCH, patch)))
                .toList();
        replica.query("ASK {}", sent.get(count - 1).get().offset()).ok();
        double following = (System.nanoTime() - start) / 1e6;
        if (count == size) {
          out.printf(
              Locale.ROOT,
              "Catching up with %d patches of %d scored triples: %.0f a second; sent to one server: %.0f a second%n",
              size,
              TRIPLES_PER_PATCH,
              size * 1000 / following,
              size * 1000 / direct);
        }
      }
    }
  }

  /** The two take turns, so that whatever else the machine does falls on both. */
  private void queries(Http plain, Http replica) {
    List<List<Double>> times = List.of(new ArrayList<>(), new ArrayList<>());
    List<Http> servers = List.of(plain, replica);
    for (int i = 0; i < 6 * size; i++) {
      String query =
          Http.PREFIXES
              + "SELECT ?x ?s { ?x :tag :tag%d, :tag%d BIND(sq:score() AS ?s) } ORDER BY DESC(?s) ?x LIMIT 10"
                  .formatted(i % TAGS, (i + 1 + i / TAGS % (TAGS - 1)) % TAGS);
      Set<String> answers = new HashSet<>();
      for (int side : List.of(i % 2, 1 - i % 2)) {
        Http server = servers.get(side);
        times
            .get(side)
            .add(
                millis(
                    () ->
                        answers.add(
                            server
                                .send("POST", "/ds/sparql", "application/sparql-query", query)
                                .ok()
                                .body())));
      }
      if (answers.size() != 1) {
        throw new IllegalStateException("The servers disagree: " + answers);
      }
    }
    out.printf(
        Locale.ROOT,
        "A ranked query over HTTP, median: %.3f ms on a replica, %.3f ms without Kafka (%+.1f%%)%n",
        quantile(times.get(1), 0.5),
        quantile(times.get(0), 0.5),
        100 * (quantile(times.get(1), 0.5) / quantile(times.get(0), 0.5) - 1));
  }

  private void lag(Http plain, Http writer, Http reader) {
    List<Double> alone = new ArrayList<>();
    List<Double> writes = new ArrayList<>();
    List<Double> lags = new ArrayList<>();
    for (int i = 0; i < size / 3 + 2; i++) {
      String update = "INSERT DATA { :new%d :tag :tag0 {| sq:score 5 |} }".formatted(i);
      long[] offset = {0};
      alone.add(millis(() -> plain.update(update).ok()));
      writes.add(millis(() -> offset[0] = writer.update(update).ok().offset()));
      lags.add(millis(() -> reader.query("ASK {}", offset[0]).ok()));
    }
    out.printf(
        Locale.ROOT,
        "A small write, median: %.1f ms through Kafka, %.1f ms without%n",
        quantile(writes, 0.5),
        quantile(alone, 0.5));
    out.printf(
        Locale.ROOT,
        "From its reply to an answer from another server: median %.1f ms, p99 %.1f ms%n",
        quantile(lags, 0.5),
        quantile(lags, 0.99));
  }

  private void failOver(String how, Runnable ending, Http successor) {
    // Time for the successor to join the group, which a standby has long done.
    Child.sleep(3000);
    double millis =
        millis(
            () -> {
              ending.run();
              Child.await(
                  "the successor",
                  () -> successor.update("INSERT DATA { [] :after '" + how + "' }").isOk());
            });
    out.printf(
        Locale.ROOT, "Until the next write after the writer is %s: %.1f s%n", how, millis / 1000);
  }

  private static double millis(Runnable task) {
    long start = System.nanoTime();
    task.run();
    return (System.nanoTime() - start) / 1e6;
  }

  /** Of the later half: the first warms up. */
  private static double quantile(List<Double> times, double share) {
    List<Double> sorted = times.subList(times.size() / 2, times.size()).stream().sorted().toList();
    return sorted.get((int) (share * sorted.size()));
  }
}
