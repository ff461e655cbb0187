package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;

/** Writes through a server. */
class WritesIT extends WithBroker {
  @Test
  void everyKindOfWriteIsRankedAlikeOnAnotherServer() throws IOException {
    Http writer = writer("a").http();
    Http reader = reader("b").http();
    String rule = Http.PREFIXES + "[] sq:from :singer ; sq:to :vocalist ; sq:weight 0.5 .";

    long offset = writer.update("INSERT DATA { :ada a :singer {| sq:score 10 |} }").ok().offset();
    assertThat(reader.query(SINGERS, offset).rows()).containsExactly("ada,1.0e0");
    writer
        .send(
            "POST",
            "/ds/data?default",
            TURTLE,
            Http.PREFIXES + ":bo a :singer {| sq:score 40.00 |} .")
        .ok();
    writer
        .send(
            "POST",
            "/ds/patch",
            PATCH,
            "TX .\nA <http://example.org/cy> <%s> <http://example.org/vocalist> .\nTC ."
                .formatted(RDF.type))
        .ok();
    offset =
        writer.send("PUT", "/ds/data?graph=http://example.org/rules", TURTLE, rule).ok().offset();
    Http.Reply ranked = reader.query(SINGERS, offset);
    assertThat(ranked.rows()).containsExactly("bo,1.0e0", "cy,0.5e0", "ada,0.25e0");
    assertThat(ranked.offset()).isEqualTo(offset);
    assertThat(
            reader.get("/ds/data?graph=http://example.org/rules&minOffset=" + offset).ok().offset())
        .isEqualTo(offset);

    assertThat(reader.get("/ds/data?minOffset=" + offset).ok().body()).contains("vocalist");
    writer
        .update(
            "DELETE { ?r sq:score ?o } INSERT { ?r sq:score 5 } WHERE { ?r sq:score ?o FILTER(?o = 40) }")
        .ok();
    writer
        .update(
            "COPY DEFAULT TO :copy ; INSERT { :now :is ?t, ?id } WHERE { BIND(NOW() AS ?t) BIND(UUID() AS ?id) }")
        .ok();
    offset =
        writer.send("DELETE", "/ds/data?graph=http://example.org/rules", null, "").ok().offset();
    assertThat(reader.query(SINGERS, offset).rows()).containsExactly("ada,1.0e0", "bo,0.5e0");
    assertThat(reader.query(SINGERS.replace("?s {", "?s FROM :copy {"), offset).rows()).hasSize(2);
    assertThat(assertSame(offset, writer, reader)).hasSize(16);
    assertThat(assertSame(writer.update("DROP ALL").ok().offset(), writer, reader)).isEmpty();
    assertThat(reader.get("/$/metrics").body()).contains("specqp_log_lag{", "specqp_log_offset{");
  }

  @Test
  void aRefusedWriteNeverReachesTheLog() throws IOException {
    Http writer = writer("a").http();
    String good = "INSERT DATA { :a :b :c } ; ";

    assertRefused(writer.update(good + "INSERT DATA { :a :b :d {| sq:score -1 |} }"), 400, "-1");
    assertRefused(
        writer.update(good + "INSERT DATA { GRAPH :rules { [] sq:from :a } }"), 400, "sq:");
    assertRefused(writer.update(good + "nonsense"), 400, "nonsense");
    assertRefused(
        writer.update(good + "INSERT { :a :b ?o } WHERE { BIND(STRLANG('x', 'e-1-') AS ?o) }"),
        400,
        "cannot carry");
    assertRefused(
        writer.send("POST", "/ds/patch", PATCH, "A 1 <a:b> <a:c> ."), 400, "not an RDF triple");
    assertRefused(writer.send("PUT", "/ds/data?default", TURTLE, "<a:a> <a:b> 1 . oops"), 400, "");
    writer.update("DELETE DATA { :not :there 1 }").ok();
    assertThat(brokers.read(topic)).isEmpty();
    assertThat(writer.quads(writer.update(good).ok().offset())).containsExactly(",a,b,c");
  }

  @Test
  void aCommitOfTwentyMegabytesIsAppliedWhole() throws Exception {
    Http writer = writer("a").http();
    Http reader = reader("b").http();
    String data =
        IntStream.range(0, 9000)
                .mapToObj(i -> "<a:s%d> <a:p> \"%1$d%s\" .\n".formatted(i, "\u00e9".repeat(1000)))
                .collect(Collectors.joining())
            + "<a:one> <a:p> \""
            + "\u20ac".repeat(700_000)
            + "\" .";
    String count = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }";

    CompletableFuture<Http.Reply> write =
        CompletableFuture.supplyAsync(() -> writer.send("POST", "/ds/data?default", TURTLE, data));
    Set<String> seen = new HashSet<>();
    Child.await(
        "the commit", () -> seen.addAll(reader.query(count, -1).rows()) && seen.contains("9001"));

    assertThat(seen).isSubsetOf("0", "9001");
    assertSame(write.get().ok().offset(), writer, reader);
    assertThat(brokers.read(topic).stream().mapToInt(record -> record.value().length).sum())
        .isGreaterThan(20_000_000);
  }

  @Test
  void oneServerWritesAndAnotherTakesOver() throws IOException {
    Local first = writer("a");
    Http second = start("b", true).http();
    String next =
        "INSERT { :a :n ?next } WHERE { { SELECT (COUNT(*) + 1 AS ?next) { :a :n ?any } } }";

    Child.await("the standby", second::isReady);
    first.http().update(next).ok();
    assertRefused(second.update(next), 503, "not the writer");
    assertRefused(second.send("DELETE", "/ds/data?default", null, ""), 503, "not the writer");
    assertRefused(
        second.send("POST", "/ds/patch", PATCH, "A <a:a> <a:b> 1 ."), 503, "not the writer");
    assertThat(second.isWriter()).isFalse();
    stop(first);
    Child.await("the takeover", second::isWriter);
    assertThat(second.quads(second.update(next).ok().offset())).containsExactly(",a,n,1", ",a,n,2");
  }

  @Test
  void minOffsetWaitsWithinTheTimeout() throws Exception {
    Http reader = reader("a").http();
    CompletableFuture<Http.Reply> waiting =
        CompletableFuture.supplyAsync(() -> reader.query(SINGERS, 1));

    assertThat(reader.query("ASK {}", -1).ok().offset()).isEqualTo(-1);
    assertRefused(
        reader.get("/ds/sparql?query=ASK%7B%7D&minOffset=5&timeout=1"), 503, "minOffset 5");
    assertRefused(reader.get("/ds/sparql?query=ASK%7B%7D&minOffset=soon"), 400, "'soon'");
    produce(TURTLE, ":ada a :singer .");
    produce(TURTLE, ":bo a :singer .");
    assertThat(waiting.get().rows()).hasSize(2);
  }

  @Test
  void thePositionIsNeitherSeenNorRemovedByClients() throws IOException {
    Local server = writer("a");
    Http writer = server.http();

    writer
        .send(
            "PUT",
            "/ds/data?default",
            TURTLE,
            "PREFIX specqp-log: <a:x> PREFIX ex: <a:> ex:a ex:b 1 .")
        .ok();
    for (String path :
        List.of("/ds/data", "/ds/data?default", "/ds/sparql?query=DESCRIBE%3Ca:a%3E")) {
      assertThat(writer.get(path).ok().body()).contains("ex:").doesNotContain("specqp");
    }
    writer.send("POST", "/ds/patch", PATCH, "PD \"specqp-log\" .").ok();
    long offset = writer.send("DELETE", "/ds/data?default", null, "").ok().offset();
    stop(server);
    assertThat(start("a", false).replica().status().offset()).isEqualTo(offset);
  }

  @Test
  void settingsThatDifferFromTheWritersAreShown() throws IOException {
    Http writer = writer("a").http();
    Http same = reader("b").http();
    settings = settings.withRules(ROOT.resolve("testdata/rules.ttl")).withDefaultScore(2);
    Http other = reader("c").http();

    assertSame(writer.update("INSERT DATA { :a :b :c }").ok().offset(), writer, same, other);
    assertThat(same.state().has("mismatch")).isFalse();
    assertThat(other.state().get("mismatch").getAsString())
        .endsWith("other rules and score settings");
    assertThat(other.get("/$/metrics").body()).containsPattern("specqp_log_mismatch\\{.*} 1");
  }
}
