package org.specqp.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** Records of a plain Kafka producer. */
class RecordsIT extends WithBroker {
  @Test
  void blankNodesAreTheSameOnEveryServerAndDifferBetweenRecords() throws IOException {
    Http early = reader("a").http();
    produce(TURTLE, ":ada a :singer {| sq:score 10 |} . _:x :p <relative> .");
    produce(TURTLE, ":bo a :singer {| sq:score 40 |} . _:x :p <relative> .");
    produce(null, "_:x <a:p> <a:o> <a:g> .");
    produce("application/ld+json; charset=utf-8", "{\"a:p\": {\"a:q\": 1}}");
    produce(
        PATCH,
        "H id <a:1> .\nTX .\nA _:a1 <a:p> 1 .\nA _:b1 <a:p> 1 .\nA <_:c> <a:p> 1 .\nTC .\nTX .\nA <a:no> <a:p> 1 .\nTA .");
    long offset = produce(PATCH, "D _:c <a:p> 1 .");
    Http late = reader("b").http();

    assertThat(assertSame(offset, early, late)).hasSize(13);
    assertThat(late.query(SINGERS, offset).rows()).containsExactly("bo,1.0e0", "ada,0.25e0");
    assertThat(late.query("SELECT DISTINCT ?s { ?s :p ?o }", offset).rows()).hasSize(2);
  }

  @Test
  void everyServerStopsAtABadRecordAndStaysReadable() throws IOException {
    Http early = writer("a").http();
    long good = produce(TURTLE, ":ada a :singer .");
    long bad = produce(TURTLE, ":bo a :singer ~ :r {| sq:score 'many' |} .");
    // Applied together with the bad one, this would hide it.
    long last = produce(PATCH, "D <http://example.org/r> <urn:specqp:score> \"many\" .");
    Local late = start("b", false);

    for (Http server : List.of(early, late.http())) {
      assertThat(awaitProblem(server, "offset " + bad)).contains("many", "--dead-letters");
      assertThat(server.isReady()).isFalse();
      assertThat(server.query(SINGERS, good).rows()).containsExactly("ada,1.0e0");
      assertRefused(server.query(SINGERS, last), 503, "many");
    }
    assertRefused(early.update("INSERT DATA { :a :b :c }"), 503, "many");
    stop(late);
    deadLetters = topic + "-dead";
    assertThat(reader("b").http().quads(last)).hasSize(1);
  }

  @Test
  void withADeadLetterTopicBadRecordsCostNoOthers() throws Exception {
    deadLetters = topic + "-dead";
    Http early = reader("a").http();
    List<Long> bad = new ArrayList<>();
    List<List<String>> records =
        List.of(
            List.of(TURTLE, ":half :way 1 . oops"),
            List.of(TURTLE, ":a :b :c {| sq:score -1 |} ."),
            List.of(
                "application/trig",
                Http.PREFIXES + ":rules { [] sq:from :a ; sq:to :b ; sq:weight 7 }"),
            List.of("text/html", "<p>"),
            List.of(PATCH, "A <a:a> <a:b> ?variable ."),
            List.of(PATCH, "TX .\nA <a:a> <a:b> 1 ."),
            List.of(
                TURTLE,
                ":a :b " + "<<( :a :b ".repeat(20_000) + "1" + " )>>".repeat(20_000) + " ."));
    long last = -1;
    for (List<String> record : records) {
      bad.add(produce(record.get(0), record.get(1)));
      last = produce(TURTLE, ":good :n " + bad.size() + " .");
    }

    assertThat(assertSame(last, early, reader("b").http()))
        .hasSize(records.size())
        .allMatch(quad -> quad.startsWith(",good"));
    List<ConsumerRecord<byte[], byte[]>> letters = brokers.read(deadLetters);
    assertThat(
            letters.stream()
                .map(letter -> Long.valueOf(header(letter, "SpecQP-Offset")))
                .distinct())
        .containsExactlyElementsOf(bad);
    assertThat(letters.stream().map(letter -> new String(letter.key(), UTF_8)).distinct())
        .hasSize(bad.size());
    assertThat(new String(letters.get(0).value(), UTF_8)).endsWith("oops");
    assertThat(header(letters.get(0), "SpecQP-Error")).contains("line");
    assertThat(header(letters.get(0), "Content-Type")).isEqualTo(TURTLE);
  }

  @Test
  void aDeadLetterThatIsTooLargeGoesWithoutItsBody() throws Exception {
    deadLetters = topic + "-dead";
    createTopic(deadLetters, Map.of("max.message.bytes", "10000"));
    Http server = writer("a").http();
    long bad = produce(TURTLE, "oops " + "x".repeat(20_000));

    assertThat(server.quads(produce(TURTLE, ":a :b :c ."))).containsExactly(",a,b,c");
    ConsumerRecord<byte[], byte[]> letter = brokers.read(deadLetters).get(0);
    assertThat(letter.value()).isEmpty();
    assertThat(header(letter, "SpecQP-Omitted")).contains("offset " + bad + " of " + topic);
  }

  @Test
  void aServerThatCannotSendADeadLetterNamesItAndTakesNoWrites() throws Exception {
    deadLetters = topic + "-dead";
    createTopic(deadLetters, Map.of("max.message.bytes", "100"));
    Http server = writer("a").http();
    long bad = produce(TURTLE, "oops");

    awaitProblem(server, "record at offset " + bad + " cannot be passed on to " + deadLetters);
    assertThat(server.isWriter()).isFalse();
    assertRefused(server.update("INSERT DATA { :a :b :c }"), 503, "offset " + bad);
    configure(deadLetters, "max.message.bytes", "10000");
    Child.await("writes", () -> server.update("INSERT DATA { :a :b :c }").isOk());
  }

  private static String header(ConsumerRecord<byte[], byte[]> record, String name) {
    return new String(record.headers().lastHeader(name).value(), UTF_8);
  }
}
