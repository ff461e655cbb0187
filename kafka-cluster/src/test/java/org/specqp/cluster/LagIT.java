package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.dboe.transaction.txn.Transaction;
import org.apache.jena.dboe.transaction.txn.TransactionCoordinator;
import org.apache.jena.dboe.transaction.txn.TransactionListener;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;

/** Servers that are slow, busy or cut off. */
class LagIT extends WithBroker {
  @Test
  void aReaderStaysReadyForAsLongAsALargeWriteTakesIt() throws Exception {
    Http writer = writer("a").http();
    Local reader = reader("b");
    Child.await("a quick round", () -> reader.http().state().get("staleness").getAsLong() < 2);
    CompletableFuture<Void> reached = new CompletableFuture<>();
    CompletableFuture<Void> released = new CompletableFuture<>();
    TransactionCoordinator tdb = TDBInternal.getTransactionCoordinator(reader.tdb());
    tdb.modifyConfig(
        () ->
            tdb.addListener(
                new TransactionListener() {
                  @Override
                  public void notifyPrepareStart(Transaction transaction) {
                    reached.complete(null);
                    released.join();
                  }
                }));
    String scored =
        IntStream.range(0, 500)
            .mapToObj(":s%1$d a :singer {| sq:score %1$d |} ."::formatted)
            .collect(Collectors.joining());

    long offset = writer.update("INSERT DATA { " + scored + " }").ok().offset();
    try {
      reached.join();
      Child.await("a long round", () -> reader.http().state().get("staleness").getAsLong() > 7);
      assertThat(reader.http().state().get("lag").getAsLong()).isPositive();
      assertThat(reader.http().isReady()).isTrue();
    } finally {
      released.complete(null);
    }
    assertThat(reader.http().query(SINGERS, offset).rows()).hasSize(500);
  }

  @Test
  void aReaderOnASlowLinkCatchesUpOrSaysWhyNot() throws Exception {
    createTopic(topic, Map.of());
    long last = -1;
    for (int i = 0; i < 14; i++) {
      last = produce(TURTLE, ":a :b " + i + " . #" + "x".repeat(500_000));
    }
    Link link = stoppedLater(new Link(brokers, 1_000_000));
    Http plain = start("a", false, link.address(), topic).http();
    properties = "request.timeout.ms=3000\nmax.partition.fetch.bytes=8000000";
    Http greedy = start("b", false, link.address(), topic).http();

    awaitProblem(greedy, "request.timeout.ms (3000)");
    Child.await("the reader", plain::isReady);
    assertThat(plain.quads(last)).hasSize(14);
  }

  @Test
  void aServerThatIsCutOffIsReadyOnlyWithinItsLimit() throws Exception {
    Link link = stoppedLater(new Link(brokers, Integer.MAX_VALUE));
    Http unlimited = start("a", false, link.address(), topic).http();
    maxStaleness = Duration.ofSeconds(3);
    Http limited = start("b", false, link.address(), topic).http();
    Child.await("both", () -> unlimited.isReady() && limited.isReady());

    link.bytesPerSecond = 0;
    Child.await("the limit", () -> limited.state().get("staleness").getAsLong() > 3);
    assertThat(limited.isReady()).isFalse();
    assertThat(limited.state().has("problem")).isTrue();
    assertThat(limited.get("/$/metrics").body()).contains("specqp_log_staleness{");
    assertThat(unlimited.isReady()).isTrue();
    long offset = produce(TURTLE, ":a :b :c .");
    link.bytesPerSecond = Integer.MAX_VALUE;
    Child.await("the return", limited::isReady);
    assertThat(limited.quads(offset)).hasSize(1);
  }
}
