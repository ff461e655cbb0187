package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.cli.Run.MUSICIANS;
import static org.specqp.cli.Served.FORM;
import static org.specqp.cli.Served.QUERY;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.http.client.entity.GzipCompressingEntity;
import org.apache.http.entity.StringEntity;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Requests and queries that are too large, too slow or too deep. */
@Timeout(120)
@Tag("slow")
class LimitsTest {
  private static final String ENDLESS =
      IntStream.range(0, 8).mapToObj("[] ?p%d [] . "::formatted).collect(Collectors.joining());
  private static final String NESTED_TERMS = "{ << << ?s ?p ?o >> ?a ?b >> ?x ?y }";
  private static final String DEEP = "ASK " + "{".repeat(20_000) + "}".repeat(20_000);
  private static final String LONG = "ASK { {} " + "UNION {} ".repeat(10_000) + "}";

  @TempDir static Path folder;
  private static Path data;
  private static Served server;

  @BeforeAll
  static void start() throws Exception {
    data =
        Files.write(
            folder.resolve("data.ttl"),
            IntStream.range(0, 15_000)
                .mapToObj(
                    i -> "<row:s%d> <row:p> <row:o> {| <urn:specqp:score> %1$d |} .".formatted(i))
                .toList());
    server =
        new Served(
            "--data",
            data,
            "--update",
            "--timeout=0.5",
            "--update-timeout=0.5",
            "--max-query-bytes=100000",
            "--max-result-bytes=100000");
  }

  @AfterAll
  static void stop() throws InterruptedException {
    server.close();
  }

  @Test
  void aLargeQueryIsRefusedHoweverItIsSent() throws IOException {
    String large = "ASK{}" + " ".repeat(100_000);
    StringEntity chunked = new StringEntity("query=" + large);
    chunked.setChunked(true);

    server.query(large.substring(0, 100_000)).is(200);
    server.query(large).is(413, "100000 bytes", "--max-query-bytes");
    server
        .sendEntity(
            "POST /ds/sparql",
            new GzipCompressingEntity(new StringEntity(large)),
            QUERY,
            "Content-Encoding: gzip")
        .is(413);
    server.send("POST /ds", "query=" + large, FORM).is(413, "--max-query-bytes");
    server.sendEntity("POST /ds/sparql", chunked, FORM).is(413);
    server.send("GET /ds/sparql?query=" + URLEncoder.encode(large, UTF_8), null).is(413);
  }

  @Test
  void uploadsHaveNoSuchLimit() throws IOException {
    String triples = "<urn:a> <urn:b> <urn:c> .\n".repeat(5000);

    server.send("PUT /ds/data?graph=urn:g", triples, "Content-Type: text/turtle").is(201);
    server.update("DELETE DATA { GRAPH <urn:g> {" + triples + "} }").is(204);
  }

  @Test
  @Tag("ci")
  void aLargeResultIsRefusedIfItHasToBeHeld() throws Exception {
    Path inMemory =
        Files.writeString(
            folder.resolve("config.ttl"),
"""
PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#> PREFIX sq: <urn:specqp:>
[] a sq:Dataset ; sq:dataset [ a ja:MemoryDataset ; ja:data <data.ttl> ] .""");
    String ranked = "{ ?s <row:p> ?o BIND(<urn:specqp:score>() AS ?n) }";

    try (Served patient = new Served("--config", inMemory, "--max-result-bytes=150000")) {
      patient.query("SELECT ?s " + ranked + " LIMIT 10500").is(200);
      for (String query :
          List.of(
              "SELECT ?s " + ranked,
              "SELECT ?s (?s AS ?t) (?s AS ?u) " + ranked + " LIMIT 10000",
              "CONSTRUCT WHERE { ?s ?p ?o }",
              "DESCRIBE ?s { ?s <row:p> ?o }",
              "JSON { 's': ?s, 'n': ?n } WHERE " + ranked)) {
        patient.query(query).is(422, "150000 bytes", "--max-result-bytes");
      }
      patient.query("SELECT ?s { ?s ?p ?o }").is(200);
    }
  }

  @Test
  void aSlowUpdateIsStoppedWholeAndTheNextOneRuns() throws IOException {
    String insert = "INSERT DATA { <urn:kept> <urn:b> 1 } ; ";

    for (String where :
        List.of("{ " + ENDLESS + " FILTER(?p7 = ?p0 && RAND() > 1) }", NESTED_TERMS)) {
      server.update(insert + "INSERT { <urn:a> <urn:b> 2 } WHERE " + where).is(503, "timed out");
    }
    server.query("ASK { <urn:kept> ?p ?o }").is(200, "false");
    server.update(insert + "DELETE WHERE { <urn:kept> ?p 2 } ; ".repeat(3)).is(204);
  }

  @Test
  @Tag("ci")
  void everyKindOfSlowQueryHeedsTheTimeout() throws IOException {
    Path database = folder.resolve("database");
    Run.specqp("load", "--loc", database, data).succeeds();

    for (String query :
        List.of(
            "SELECT * " + NESTED_TERMS + " LIMIT 5",
            "SELECT * { " + ENDLESS + "} OFFSET 999999999999",
            "SELECT * { ?s <row:p> ?o BIND(<urn:specqp:score>() AS ?n) FILTER EXISTS { "
                + "<< << ?c ?d ?e >> ?a ?b >> ?x ?y } }")) {
      server.query(query).is(503);
      Run.piped(query, "query", "--loc", database, "--timeout=0.3", "-").fails(1, "--timeout");
    }
    Run.piped("SELECT * " + NESTED_TERMS, "query", "--data", data, "--timeout=0.3", "-")
        .fails(1, "--timeout");
  }

  @Test
  void tripleTermsStillMatchUnderATimeout() throws IOException {
    String query = "SELECT ?s { ?s ?p ?o {| <urn:specqp:score> 7 |} FILTER(isIRI(?o)) }";
    String small = "SELECT ?s { << ?s ?p ?o >> <urn:specqp:score> ?n }";

    server.query(query.replace("?s ?p", "BIND(<row:s7> AS ?s) ?s ?p")).is(200, "row:s7");
    assertThat(Run.piped(small, "query", "--data", MUSICIANS, "--timeout=60", "-").succeeds().out())
        .contains("ada");
  }

  @Test
  void whatIsTooDeepIsSaidToBe() throws IOException {
    String turtle = "<urn:a> <urn:b> " + "(".repeat(100_000) + ")".repeat(100_000) + " .";

    for (String query : List.of(DEEP, LONG)) {
      server.query(query).is(400, "nested too deeply", "UNION");
      server.update(query.replace("ASK", "INSERT {} WHERE")).is(400, "nested too deeply");
      Run.piped(query, "query", "--data", MUSICIANS, "-")
          .fails(1, "standard input", "nested too deeply");
    }
    for (String path : List.of("POST /ds/data", "PUT /ds/data?graph=urn:deep")) {
      server.send(path, turtle, "Content-Type: text/turtle").is(400, "nested too deeply");
    }
    server.update("CLEAR SILENT GRAPH <urn:deep>").is(204);
  }

  @Test
  void aStrayCharacterIsNamed() throws IOException {
    Map<String, String> names =
        Map.of(
            "ASK\u00a0{}", "U+00A0 (NO-BREAK SPACE)",
            "ASK { ?s ?p \u201cx\u201d }", "U+201C (LEFT DOUBLE QUOTATION MARK)",
            "ASK { ?s ?p \"x\n}", "\"x is unfinished");

    for (Map.Entry<String, String> query : names.entrySet()) {
      server.query(query.getKey()).is(400, "line 1", query.getValue());
      server.update(query.getKey().replace("ASK", "DELETE WHERE")).is(400, query.getValue());
      Run.piped(query.getKey(), "query", "--data", MUSICIANS, "-").fails(1, query.getValue());
    }
  }

  @Test
  void aQueryFileThatCannotFitIsRefusedUnread() throws IOException {
    Path huge = folder.resolve("huge.rq");
    try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
      sparse.setLength(1L << 30);
    }

    Run.specqp("query", "--data", MUSICIANS, huge).fails(1, "huge.rq", "too large");
  }

  @Test
  void limitsMustBeNumbersAboveZero() {
    for (String flag :
        List.of("--max-query-bytes=0", "--max-result-bytes=-1", "--update-timeout=-1")) {
      Run.specqp("serve", "--data", MUSICIANS, flag).fails(2, flag.split("=")[0]);
    }
  }
}
