package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.jena.sparql.sse.SSE;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.vocabulary.XSD;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.specqp.LoadListener;
import org.specqp.host.DatabaseDisk;

/** Databases that are loaded, copied, compacted, or changed behind the log's back. */
class DatabasesIT extends WithBroker {
  private static final String INSERT = "INSERT DATA { :bo a :singer {| sq:score 40 |} }";

  @Test
  void aLoadedDatabaseStartsALogThatOnlyItsCopiesCanFollow() throws IOException {
    writeOffline("a", "INSERT DATA { :ada a :singer {| sq:score 10 |} }");
    writeOffline("other", "INSERT DATA { :cy a :singer }");
    copy("a", "before");
    Http writer = writer("a").http();
    long offset = writer.update(INSERT).ok().offset();
    Local before = reader("before");

    assertThat(before.http().query(SINGERS, offset).rows())
        .containsExactly("bo,1.0e0", "ada,0.25e0");
    stop(before);
    copy("before", "after");
    assertSame(
        writer.update("INSERT DATA { :a :b :c }").ok().offset(), writer, reader("after").http());
    for (String name : List.of("empty", "other")) {
      Http stranger = start(name, false).http();
      awaitProblem(stranger, "began with a loaded database");
      assertRefused(stranger.query(SINGERS, -1), 503, "copy");
    }
  }

  @Test
  void aLoadedDatabaseCannotJoinALogThatBeganEmpty() throws IOException {
    writer("a").http().update(INSERT).ok();
    writeOffline("b", INSERT);

    awaitProblem(start("b", false).http(), "data of its own");
  }

  @Test
  void aWriteThatBypassedTheLogIsNoticedEvenAfterACompaction() throws IOException {
    Local writer = writer("a");
    Local running = reader("b");
    assertSame(writer.http().update(INSERT).ok().offset(), writer.http(), running.http());
    stop(writer);

    running.tdb().executeWrite(() -> running.tdb().add(SSE.parseQuad("(<a:g> <a:s> <a:p> 1)")));
    assertRefused(running.http().query(SINGERS, -1), 503, "without the log");
    awaitProblem(running.http(), "without the log");
    writeOffline("a", "DELETE DATA { :bo a :singer } ; INSERT DATA { :cy a :singer }");
    assertThatThrownBy(() -> start("a", false)).hasMessageContaining("without the log");
    DatabaseMgr.compact(connect("a"), true);
    assertThatThrownBy(() -> start("a", false)).hasMessageContaining("without the log");
  }

  @Test
  void compactionKeepsThePositionTheOfficeAndTheEffectOfLaterWrites() throws IOException {
    Local writer = writer("a");
    Local plain = reader("b");
    String odd =
        ":a :p 19.90, 01, 1e0, '5'^^<%s>, 123456789012345678901234567890 {| sq:score 0.90 |}, 2.50 ~ :r, 'x'@en-GB"
            .formatted(XSD.xint);
    assertSame(
        writer.http().update("INSERT DATA { :x :y 1.50 {| sq:score 2 |} }").ok().offset(),
        writer.http());
    writer.http().update("INSERT DATA { " + odd + " }").ok();

    DatabaseMgr.compact(writer.tdb(), true);
    writer.http().update("INSERT DATA { :a :p 19.9 } ; DELETE DATA { :a :p 2.50 ~ :r }").ok();
    long offset = writer.http().update("DELETE WHERE { ?r sq:score ?any }").ok().offset();
    assertThat(plain.http().quads(offset)).hasSameSizeAs(writer.http().quads(offset)).hasSize(9);
    Child.await("the index", writer.http()::isReady);
    stop(plain);
    DatabaseMgr.compact(connect("b"), true);
    Http compacted = reader("b").http();
    assertSame(offset, writer.http(), compacted);
    assertThat(
            assertSame(writer.http().update("CLEAR ALL").ok().offset(), writer.http(), compacted))
        .isEmpty();
  }

  @Test
  void writesGoOnAcrossCompactionsOfTheWriterAndOfAReader() throws Exception {
    Local writer = writer("a");
    Local reader = reader("b");
    CompletableFuture<Void> compactions =
        CompletableFuture.runAsync(
            () ->
                Stream.of(writer, reader, writer, reader)
                    .forEach(server -> DatabaseMgr.compact(server.tdb(), true)));

    int writes = 0;
    long offset = -1;
    while (!compactions.isDone() || writes < 5) {
      offset =
          writer
              .http()
              .update("INSERT DATA { :s%d a :singer {| sq:score %1$d |} }".formatted(++writes))
              .ok()
              .offset();
      assertThat(reader.http().query(SINGERS, offset).rows())
          .hasSize(writes)
          .startsWith("s" + writes + ",1.0e0");
    }
    compactions.get();
    assertSame(offset, writer.http(), reader.http());
  }

  @Test
  void aBackupOfARunningServerStartsAnother() throws IOException {
    Local writer = writer("a");
    writer.http().update(INSERT).ok();
    DatabaseDisk disk = DatabaseDisk.of(writer.replica().dataset());
    disk.compact(new LoadListener() {});
    writer.http().update("INSERT DATA { [] :b 1.50 }").ok();
    disk.backUp(folder.resolve("b"), new LoadListener() {});
    long offset = writer.http().update("DELETE WHERE { ?any :b 1.50 }").ok().offset();

    Http added = reader("b").http();
    assertThat(assertSame(offset, writer.http(), added)).hasSize(3);
    assertThat(added.query(SINGERS, offset).rows()).containsExactly("bo,1.0e0");
  }

  @Test
  void theWordIndexOfAReplicaFollowsTheLog() throws IOException {
    settings = settings.withWords(true);
    String query =
        "SELECT ?x { ?x :says 'viewer'^^sq:words BIND(sq:score() AS ?s) } ORDER BY DESC(?s)";
    Http writer = writer("a").http();
    Local first = reader("b");
    long offset = writer.update("INSERT DATA { :a :says 'image viewer' }").ok().offset();
    assertThat(first.http().query(query, offset).rows()).containsExactly("a");
    assertThat(folder.resolve("b/Data-0001/words")).isDirectory();
    stop(first);

    offset =
        writer
            .update("DELETE WHERE { :a ?p ?o } ; INSERT DATA { :b :says 'Viewer' }")
            .ok()
            .offset();
    assertThat(reader("b").http().query(query, offset).rows()).containsExactly("b");
  }

  @Test
  void aWriterThatDiedBetweenKafkasCommitAndItsOwnFindsTheWriteInTheLog() throws IOException {
    Local first = writer("a");
    first.http().update("INSERT DATA { :a :n 1 }").ok();
    stop(first);
    copy("a", "without-the-commit");
    Local second = writer("a");
    second.http().update("INSERT DATA { :a :n 2 }").ok();
    stop(second);

    Http again = writer("without-the-commit").http();
    long offset =
        again
            .update(
                "INSERT { :a :n ?next } WHERE { { SELECT (MAX(?n) + 1 AS ?next) { :a :n ?n } } }")
            .ok()
            .offset();
    assertThat(again.quads(offset)).containsExactly(",a,n,1", ",a,n,2", ",a,n,3");
  }

  @Test
  void anotherLogIsRefused() throws Exception {
    Local stopped = reader("a");
    Http running = reader("b").http();
    assertSame(produce(TURTLE, ":a :b :c ."), stopped.http(), running);
    stop(stopped);

    assertThatThrownBy(() -> start("a", false, brokers.address(), "other"))
        .hasMessageContaining("follows the topic " + topic);
    brokers.admin().deleteTopics(List.of(topic)).all().get();
    awaitProblem(running, "no longer exists");
    brokers
        .admin()
        .createTopics(
            List.of(new NewTopic(topic, 1, (short) 1), new NewTopic(topic + "-wide", 2, (short) 1)))
        .all()
        .get();
    awaitProblem(running, "made again");
    assertRefused(running.query(SINGERS, -1), 503, "made again");
    assertThatThrownBy(() -> start("a", false)).hasMessageContaining("made again");
    assertThatThrownBy(() -> start("c", false, brokers.address(), topic + "-wide"))
        .hasMessageContaining("2 partitions");
  }

  @Test
  void aServerThatRetentionHasPassedDoesNotServe() throws Exception {
    Local behind = reader("a");
    behind.http().quads(produce(TURTLE, ":a :b 1 ."));
    stop(behind);
    long offset = produce(TURTLE, ":a :b 2 .");
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);

    assertThat(
            brokers
                .admin()
                .describeConfigs(List.of(resource))
                .all()
                .get()
                .get(resource)
                .get("retention.ms")
                .value())
        .isEqualTo("-1");
    brokers
        .admin()
        .deleteRecords(
            Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(offset + 1)))
        .all()
        .get();
    for (String name : List.of("a", "new")) {
      assertThatThrownBy(() -> start(name, false)).hasMessageContaining("retention");
    }
  }
}
