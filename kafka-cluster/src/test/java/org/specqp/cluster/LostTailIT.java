package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.Test;

/** A log that loses its last records, as after an unclean election. */
class LostTailIT extends WithBroker {
  private static final String LOST = "the log has lost the record at offset ";

  /** Leaves in a folder what the release before leader epochs would have stored. */
  private void storeFirstFormat(String name) {
    DatasetGraph tdb = connect(name);
    tdb.executeWrite(
        () -> {
          String iri = tdb.prefixes().get("specqp-log");
          tdb.prefixes()
              .add("specqp-log", iri.replace("log:2,", "log:1,").replaceAll("(,[^,]*){2}$", ""));
        });
    TDBInternal.expel(tdb, true);
  }

  @Test
  void noServerThatHasALostCommitServesAndTheOthersGoOn() throws Exception {
    Link link = stoppedLater(new Link(brokers, Integer.MAX_VALUE));
    Http cutOff = start("cut-off", false, link.address(), topic).http();
    Local writer = writer("writer");
    Local stopped = reader("stopped");
    Local behind = reader("behind");
    behind.http().quads(writer.http().update("INSERT DATA { :kept :n 1 }").ok().offset());
    stop(behind);
    copy("behind", "first-format");
    storeFirstFormat("first-format");
    long lost = writer.http().update("INSERT DATA { :lost :n 1 }").ok().offset();
    assertSame(lost, cutOff, stopped.http());
    stop(stopped);
    stop(writer);
    link.bytesPerSecond = 0;

    brokers.loseTail(topic, lost);
    Local early = start("writer", true);
    awaitProblem(early.http(), LOST + lost);
    assertThat(early.http().isReady()).isFalse();
    assertRefused(early.http().update("CLEAR ALL"), 503, LOST);
    stop(early);
    long last = -1;
    for (int i = 0; i < 3; i++) {
      last = produce(TURTLE, ":later :n " + i + " .");
    }
    link.bytesPerSecond = Integer.MAX_VALUE;

    assertThat(last).isEqualTo(lost + 2);
    for (Http server :
        List.of(cutOff, start("stopped", false).http(), start("writer", true).http())) {
      assertThat(awaitProblem(server, LOST + lost)).contains("backup", "new-log");
      assertThat(server.isReady()).isFalse();
      assertRefused(server.query(SINGERS, -1), 503, "lost the record");
    }
    Http next = writer("behind").http();
    last = next.update("INSERT DATA { :a :b :c }").ok().offset();
    assertThat(assertSame(last, next, reader("first-format").http(), reader("new").http()))
        .hasSize(5)
        .noneMatch(quad -> quad.contains("lost"));
  }

  @Test
  void aLossOfNothingButAnAbortedRecordCostsNoServer() throws Exception {
    Http reader = reader("b").http();
    long kept = produce(TURTLE, ":kept :n 1 .");
    Http writer = writer("a").http();
    Child.await(
        "the marker", () -> readUpTo("specqp-" + topic + ".").equals(List.of(kept + 3, kept + 3)));

    brokers.loseTail(topic, kept + 1);
    produce(TURTLE, ":later :n 1 .");
    Child.await("writes", () -> writer.update("INSERT DATA { :a :b :c }").isOk());
    assertThat(assertSame(produce(TURTLE, ":later :n 2 ."), writer, reader)).hasSize(4);
  }
}
