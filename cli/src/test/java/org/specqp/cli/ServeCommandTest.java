package org.specqp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.cli.Run.MUSICIANS;
import static org.specqp.cli.Run.ROOT;
import static org.specqp.cli.Run.RULES;
import static org.specqp.cli.Run.SINGERS;
import static org.specqp.cli.Run.specqp;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeCommandTest {
  private static final String INSERT = "INSERT DATA { <urn:a> <urn:b> <urn:c> }";
  private static final String COUNT = "SELECT (COUNT(*) AS ?n) %s { <urn:a> ?p ?o }";

  @TempDir Path folder;
  private Served serving;
  private URI page;

  private void serve(Object... flags) throws InterruptedException {
    serving = new Served(flags);
    page = serving.page();
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (serving != null) {
      serving.close();
    }
  }

  private HttpResponse<String> post(String path, String type, String body) throws Exception {
    // A connection of its own: after an error, Fuseki may close one without saying so.
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(page.resolve(path))
                .header("Content-Type", "application/" + type)
                .header("Accept", "text/csv")
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  private HttpResponse<String> query(String query) throws Exception {
    return post("/ds/sparql", "sparql-query", query);
  }

  private HttpResponse<String> update(String update) throws Exception {
    return post("/ds/update", "sparql-update", update);
  }

  @Test
  void filesAreServedReadOnlyWithThePageAndATimeout() throws Exception {
    serve("--data", MUSICIANS, "--rules", RULES, "--timeout", 2);
    String singers = Files.readString(SINGERS);

    assertThat(query(singers).body().lines()).hasSize(6).element(1).asString().contains("/cy,");
    assertThat(post("/ds/explain", "sparql-query", singers).body()).contains("\"index\"");
    assertThat(page.resolve("/").toURL().openStream()).asString(UTF_8).contains("Spec-QP");
    assertThat(update(INSERT).body()).contains("read-only", "--update");
    assertThat(post("/ds", "sparql-update", INSERT).statusCode()).isBetween(400, 499);
    assertThat(post("/ds/data", "n-triples", "<urn:a> <urn:b> <urn:c> .").statusCode())
        .isBetween(400, 499);
    String endless = "SELECT (COUNT(*) AS ?n) { " + "[] ?p%d [] . ".repeat(8) + "}";
    assertThat(query(endless.formatted(1, 2, 3, 4, 5, 6, 7, 8)).statusCode()).isEqualTo(503);
  }

  @Test
  void updatesToADatabaseOutliveTheServer() throws Exception {
    specqp("load", "--loc", folder, MUSICIANS).succeeds();
    serve("--loc", folder, "--update");

    update(INSERT);
    post("/ds/data?default", "n-triples", "<urn:a> <urn:b> <urn:d> .");
    post("/ds/patch", "rdf-patch", "A <urn:a> <urn:b> <urn:e> .");
    stop();
    serve("--loc", folder);

    assertThat(query(COUNT.formatted("")).body().lines()).containsExactly("n", "3");
  }

  @Test
  void noRequestMakesTheServerReadAFileOrUrl() throws Exception {
    URI file = Files.writeString(folder.resolve("more.nt"), "<urn:a> <urn:b> <urn:c> .").toUri();
    URI context =
        Files.writeString(folder.resolve("c.jsonld"), "{\"@context\": {\"b\": \"urn:b\"}}").toUri();
    AtomicInteger fetched = new AtomicInteger();
    HttpServer other =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    other.createContext(
        "/",
        exchange -> {
          fetched.incrementAndGet();
          exchange.sendResponseHeaders(404, -1);
        });
    other.start();
    try {
      URI url = URI.create("http://localhost:" + other.getAddress().getPort() + "/more.nt");
      serve("--data", MUSICIANS, "--update");

      for (URI source : List.of(file, context, url)) {
        String service = "{ SERVICE <" + source + "> { ?s ?p ?o } }";
        String document = "{\"@context\": \"" + source + "\", \"@id\": \"urn:a\", \"b\": 1}";
        assertThat(update("LOAD <" + source + ">").body()).contains("does not LOAD");
        assertThat(update("LOAD SILENT <" + source + "> INTO GRAPH <urn:g>").statusCode())
            .isEqualTo(400);
        assertThat(query("SELECT * " + service).body()).contains("SERVICE");
        assertThat(update("INSERT { ?s ?p ?o } WHERE " + service).body()).contains("SERVICE");
        assertThat(post("/ds/data?default", "ld+json", document).statusCode()).isEqualTo(400);
        assertThat(query(COUNT.formatted("FROM <" + source + ">")).body().lines()).contains("0");
      }
      assertThat(query(COUNT.formatted("")).body().lines()).contains("0");
      assertThat(fetched).hasValue(0);
    } finally {
      other.stop(0);
    }
  }

  @Test
  void aConfigurationsWritingEndpointsNeedTheUpdateFlag() throws Exception {
    serve("--config", ROOT.resolve("config/fuseki.ttl"));
    assertThat(update(INSERT).body()).contains("--update");
    stop();

    serve("--config", ROOT.resolve("config/fuseki.ttl"), "--update");
    assertThat(update(INSERT).statusCode()).isEqualTo(204);
  }

  private Path config(String properties) throws IOException {
    return Files.writeString(
        folder.resolve("config.ttl"),
        """
        PREFIX sq: <urn:specqp:> PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#>
        [] a sq:Dataset ; sq:dataset [ a ja:MemoryDataset ; ja:data <%s> ] ; %s ."""
            .formatted(MUSICIANS.toUri(), properties));
  }

  @Test
  void aFileWithOnlyADatasetIsServedAtDs() throws Exception {
    serve("--config", config("sq:rules <" + RULES.toUri() + ">"));

    assertThat(query(Files.readString(SINGERS)).body().lines()).hasSize(6);
  }

  @Test
  void aServiceThatPassesItsRankedDatasetByGetsAWarning() throws Exception {
    Path config =
        Files.writeString(
            folder.resolve("config.ttl"),
            """
            PREFIX sq: <urn:specqp:> PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#>
            PREFIX f: <http://jena.apache.org/fuseki#> PREFIX : <http://example.org/>
            [] a f:Service ; f:name "ds" ; f:dataset :inner ; f:endpoint [ f:operation f:query ] .
            :ranked a sq:Dataset ; sq:dataset :inner . :inner a ja:MemoryDataset .""");

    assertThat(logOfStart(config)).contains("fuseki:dataset :inner", "settings of :ranked");
  }

  @Test
  void invalidScoresAndAMissingRulesGraphInAConfigurationGetWarnings() throws Exception {
    Files.writeString(
        folder.resolve("data.trig"),
        """
        PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>
        :a :p :b {| sq:score -1 |}, :c {| sq:score 2 |} .
        :rules { [] sq:from :a ; sq:to :b ; sq:weight 1 }""");
    String text =
        """
        PREFIX sq: <urn:specqp:> PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#>
        [] a sq:Dataset ; sq:dataset [ a ja:MemoryDataset ; ja:data <data.trig> ] ;
           sq:rulesGraph <http://example.org/%s> .""";
    Path config = folder.resolve("config.ttl");

    assertThat(logOfStart(Files.writeString(config, text.formatted("rules"))))
        .contains("data.trig", "example.org/b", "-1, which is treated as absent")
        .doesNotContain("example.org/c", "sq:rulesGraph");
    assertThat(logOfStart(Files.writeString(config, text.formatted("rulez"))))
        .contains("sq:rulesGraph <http://example.org/rulez> is empty or missing");
  }

  private String logOfStart(Path config) throws InterruptedException {
    PrintStream before = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      serve("--config", config);
      stop();
    } finally {
      System.setErr(before);
    }
    return log.toString(UTF_8);
  }

  @Test
  void mistakesAreNamed() throws IOException {
    specqp("serve").fails(2, "--loc", "--data", "--config");
    specqp("serve", "--data", MUSICIANS, "--port", 70_000).fails(2, "--port");
    specqp("serve", "--data", MUSICIANS, "--timeout", -1).fails(2, "--timeout");
    specqp("serve", "--config", config(""), "--rules", RULES).fails(2, "--rules", "--config");
    specqp("serve", "--config", config("sq:mode 'fast'")).fails(1, "config.ttl", "sq:mode");
    specqp("serve", "--config", folder.resolve("absent.ttl")).fails(1, "absent.ttl");
    specqp("serve", "--loc", folder, "--topic", "t").fails(2, "--kafka");
    specqp("serve", "--config", config(""), "--topic", "t").fails(2, "--topic", "--config");
    specqp("serve", "--loc", folder, "--kafka", "no-port", "--topic", "t")
        .fails(2, "specqp-kafka.jar");
    specqp("serve", "--config", RULES).fails(1, "rules.ttl", "fuseki:Service");
    try (ServerSocket taken = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      specqp("serve", "--data", MUSICIANS, "--port", taken.getLocalPort()).fails(1, "--port");
    }
  }
}
