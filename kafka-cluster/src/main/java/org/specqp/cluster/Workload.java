package org.specqp.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;

/**
 * The clients of the chaos run, and what they were told. Each write adds one scored item. One that
 * goes through a server also draws the next ticket from a counter, which shows a write that was
 * applied twice, or that ran on data which lacked an earlier one.
 */
final class Workload implements AutoCloseable {
  static final String QUERY =
      "SELECT ?item ?score ?count { { SELECT ?item ?score { ?item a :Item BIND(sq:score() AS ?score) }"
          + " ORDER BY DESC(?score) LIMIT 5 } { SELECT (COUNT(*) AS ?count) { ?any a :Item } } } ORDER BY DESC(?score)";

  private static final int WRITERS = 3;
  private static final int ONE_LARGE_IN = 50;

  final History history = new History();

  private final List<Http> servers;
  private final AtomicInteger items = new AtomicInteger();
  private final AtomicLong lastOffset = new AtomicLong(-1);
  private final AtomicInteger acknowledged = new AtomicInteger();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> clients = new ArrayList<>();
  private volatile boolean running = true;

  Workload(List<Served> all, Brokers brokers, String topic) {
    this.servers =
        all.stream().map(server -> new Http(server.http().port(), Duration.ofSeconds(15))).toList();
    for (int i = 0; i < WRITERS; i++) {
      clients.add(threads.submit(this::write));
    }
    servers.forEach(server -> clients.add(threads.submit(() -> read(server))));
    clients.add(threads.submit(() -> produce(brokers, topic)));
  }

  /** No two are equal, and the latest tend to be the best, so that any stale answer differs. */
  static long score(int item) {
    return (item + item * 7L % 5) * 1_000_000L + item;
  }

  static boolean isLarge(int item) {
    return item % ONE_LARGE_IN == 0;
  }

  int acknowledged() {
    return acknowledged.get();
  }

  private void write() {
    for (int server = 0; running; ) {
      Http.Reply reply = writeOne(servers.get(server));
      if (!reply.isOk()) {
        server = (server + 1) % servers.size();
      }
      Child.sleep(reply.isOk() ? 60 : 100);
    }
  }

  Http.Reply writeOne(Http server) {
    int item = items.incrementAndGet();
    Http.Reply reply = server.update(update(item));
    history.writes.put(item, reply);
    if (reply.isOk()) {
      lastOffset.accumulateAndGet(reply.offset(), Math::max);
      acknowledged.incrementAndGet();
    }
    return reply;
  }

  /** A large one takes three records, between the item and its ticket. */
  private static String update(int item) {
    String padding = "'" + "x".repeat(isLarge(item) ? 600_000 : 1) + "'";
    return ("INSERT DATA { :item%1$d a :Item {| sq:score %2$d |} . :item%1$d :padding %3$s } ;"
            + " DELETE { :counter :value ?old } INSERT { :counter :value ?new . :item%1$d :ticket ?new }"
            + " WHERE { OPTIONAL { :counter :value ?old } BIND(COALESCE(?old, 0) + 1 AS ?new) }")
        .formatted(item, score(item), padding);
  }

  private void produce(Brokers brokers, String topic) {
    try (KafkaProducer<byte[], byte[]> producer = brokers.producer()) {
      while (running) {
        produceOne(producer, topic);
        Child.sleep(500);
      }
    }
  }

  void produceOne(KafkaProducer<byte[], byte[]> producer, String topic) {
    int item = items.incrementAndGet();
    history.produced.add(item);
    String turtle =
        Http.PREFIXES + ":item%d a :Item {| sq:score %d |} .".formatted(item, score(item));
    try {
      long offset = producer.send(Brokers.record(topic, "text/turtle", turtle)).get().offset();
      history.writes.put(item, new Http.Reply(200, offset, ""));
    } catch (ExecutionException | InterruptedException e) {
      history.writes.put(item, new Http.Reply(Http.LOST, -1, e.toString()));
    }
  }

  private void read(Http server) {
    while (running) {
      long minOffset = lastOffset.get();
      history.reads.add(new History.Read(minOffset, server.query(QUERY, minOffset)));
      Child.sleep(250);
    }
  }

  /** Lets every client finish its request. */
  @Override
  public void close() throws InterruptedException, ExecutionException {
    running = false;
    threads.shutdown();
    for (Future<?> client : clients) {
      client.get();
    }
  }
}
