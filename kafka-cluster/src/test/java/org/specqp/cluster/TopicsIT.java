package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.Test;
import org.specqp.fuseki.Replica;
import org.specqp.kafka.KafkaReplicas;

/** Topics that others have made or changed, and the commands that start and trim a log. */
class TopicsIT extends WithBroker {
  private static final String INSERT = "INSERT DATA { :bo a :singer {| sq:score 40 |} }";

  @Test
  void anAddedPartitionCostsNoReadsAndOneCommandStartsANewLog() throws Exception {
    Local writer = writer("a");
    Local reader = reader("b");
    long offset = writer.http().update(INSERT).ok().offset();
    reader.http().quads(offset);
    stop(reader);

    brokers.admin().createPartitions(Map.of(topic, NewPartitions.increaseTo(2))).all().get();
    assertThat(awaitProblem(writer.http(), "2 partitions")).contains("specqp new-log");
    reader = reader("b");
    for (Http server : List.of(writer.http(), reader.http())) {
      assertThat(server.isReady()).isTrue();
      assertThat(server.query(SINGERS, offset).rows()).containsExactly("bo,1.0e0");
    }
    assertRefused(writer.http().update("CLEAR ALL"), 503, "2 partitions");
    stop(writer);
    stop(reader);

    String next = topic + "-next";
    Child command = command("new-log", "a", next);
    assertThat(command.exitStatus()).as(command.log()).isZero();
    assertThat(startLog("b", next)).isZero();
    writeOffline("other", "INSERT DATA { :a :b :c }");
    assertThatThrownBy(() -> startLog("other", next)).hasMessageContaining("did not begin with");
    Local moved = start("a", true, brokers.address(), next);
    assertThat(moved.http().state().get("index").getAsString()).isEqualTo("ready");
    Child.await("the election", moved.http()::isWriter);
    offset = moved.http().update("INSERT DATA { :a :b :c }").ok().offset();
    assertThat(assertSame(offset, moved.http(), start("b", false, brokers.address(), next).http()))
        .hasSize(4);
  }

  private long startLog(String name, String log) {
    return offline(name, tdb -> new KafkaReplicas().startLog(tdb, source(log)));
  }

  private long trim(String name) {
    return offline(name, tdb -> new KafkaReplicas().trimLog(tdb, source(topic)));
  }

  private Replica.Source source(String log) {
    return new Replica.Source(brokers.address(), log, folder.resolve("client.properties"), null);
  }

  private long offline(String name, ToLongFunction<DatasetGraph> task) {
    DatasetGraph tdb = connect(name);
    try {
      return task.applyAsLong(tdb);
    } finally {
      TDBInternal.expel(tdb, true);
    }
  }

  @Test
  void kafkasToolsSeeEachServersLagAndTrimmingLeavesNoneBehind() throws Exception {
    Http writer = writer("a").http();
    Local slow = reader("slow");
    Local backup = reader("backup");
    String group = "specqp-" + topic;
    long early = writer.update(INSERT).ok().offset() + 2;
    Child.await("reports", () -> readUpTo(group).equals(List.of(early, early, early, early)));
    stop(slow);
    long offset = writer.update("INSERT DATA { :a :b :c }").ok().offset();
    long end = offset + 2;
    Child.await("reports", () -> readUpTo(group).equals(List.of(early, end, end, end)));
    stop(backup);
    copy("backup", "changed");
    writeOffline("changed", "CLEAR ALL");

    assertThatThrownBy(() -> trim("changed")).hasMessageContaining("take another");
    assertThatThrownBy(() -> trim("empty")).hasMessageContaining("follows no log");
    assertThatThrownBy(() -> trim("backup")).hasMessageContaining("only up to offset " + early);
    assertThat(brokers.read(topic)).hasSize(2);
    Http caughtUp = reader("slow").http();
    Child.await("reports", () -> !readUpTo(group).contains(early));
    assertThat(command("trim-log", "backup", topic).log()).contains("begins at offset " + offset);
    assertThat(brokers.read(topic)).hasSize(1);
    assertSame(writer.update("CLEAR ALL").ok().offset(), writer, caughtUp, reader("backup").http());
    assertThatThrownBy(() -> start("new", false)).hasMessageContaining("a backup");
  }

  @Test
  void aCompactedTopicIsRefusedAndRiskySettingsAreShown() throws Exception {
    createTopic(
        topic,
        Map.of("cleanup.policy", "compact,delete", "unclean.leader.election.enable", "true"));
    assertThatThrownBy(() -> start("a", true)).hasMessageContaining("set cleanup.policy=delete");

    configure(topic, "cleanup.policy", "delete");
    Child.await("the change", () -> catchThrowable(() -> start("a", true)) == null);
    Http writer = ((Local) started.peek()).http();
    Child.await("the election", writer::isWriter);
    long offset = writer.update(INSERT).ok().offset();
    assertThat(writer.state().get("warnings").toString())
        .contains("retention.ms=604800000", "unclean.leader.election.enable=true");

    configure(topic, "cleanup.policy", "compact");
    awaitProblem(writer, "cleanup.policy=compact");
    assertRefused(writer.update("CLEAR ALL"), 503, "cleanup.policy");
    assertThat(writer.query(SINGERS, offset).rows()).hasSize(1);
    configure(topic, "cleanup.policy", "delete");
    Child.await("writes", () -> writer.update("CLEAR ALL").isOk());
  }

  @Test
  void partsFitTheTopic() throws Exception {
    createTopic(topic, Map.of("max.message.bytes", "262144"));
    Http writer = writer("a").http();
    String large = "INSERT DATA { :a :b '" + "x".repeat(330_000) + "' }";

    assertThat(assertSame(writer.update(large).ok().offset(), writer, reader("b").http()))
        .hasSize(1);
    assertThat(brokers.read(topic)).hasSize(2);
    configure(topic, "max.message.bytes", "400");
    Child.await(
        "the limit",
        () ->
            writer
                    .update(
                        "INSERT { :a :c ?o } WHERE { BIND(CONCAT(STRUUID(), '"
                            + "y".repeat(600)
                            + "') AS ?o) }")
                    .status()
                == 413);
    assertRefused(writer.update("CLEAR ALL"), 413, "max.message.bytes");
    writer.update("INSERT DATA { :a :b :c }").ok();
  }
}
