package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.fuseki.Client.SINGERS;
import static org.specqp.fuseki.Servers.RANKING;
import static org.specqp.fuseki.Servers.WITH_RULES;

import com.google.gson.JsonObject;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.server.DataAccessPoint;
import org.apache.jena.fuseki.server.DataService;
import org.apache.jena.fuseki.server.Endpoint;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.fuseki.Client.Reply;

class EndpointTest {
  @AutoClose private static final Servers SERVERS = new Servers();
  private static Client client;

  @BeforeAll
  static void start() throws IOException {
    String many =
        IntStream.range(0, 110)
            .mapToObj(i -> ":n%d :p %d {| sq:score %d |} .".formatted(i, i, i))
            .collect(joining("\n"));
    DatasetGraph plain = Servers.load(DatasetGraphFactory.createTxnMem(), Servers.exampleData());
    client =
        SERVERS.start(
            FusekiServer.create()
                .enableMetrics(true)
                .add("/ds", Servers.service(Servers.indexed(Servers.exampleData(), WITH_RULES)))
                .add("/counted", Servers.indexed(Servers.exampleData(), WITH_RULES))
                .add("/many", Servers.service(Servers.indexed(many, WITH_RULES.withMaxPatterns(2))))
                .add("/plain", Servers.service(plain)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "?mode=exact", "?mode=speculative", "?mode=paper", "?mode=TriniT"})
  void theOrdinaryEndpointRanks(String parameters) {
    assertThat(client.query("/ds/sparql" + parameters, SINGERS).ranking()).isEqualTo(RANKING);
  }

  @Test
  void aParameterHoldsForItsOwnRequestOnly() {
    assertThat(client.query("/ds/sparql?maxSteps=0", SINGERS).ranking())
        .containsExactly("bo 1.400", "ada 1.250");
    assertThat(client.query("/ds/sparql?normalize=false", SINGERS).ranking())
        .containsExactly("ada 105.000", "bo 60.000", "cy 18.000");
    assertThat(client.query("/ds/sparql", SINGERS).ranking()).isEqualTo(RANKING);
  }

  @Test
  void rankAllRanksAPlainQuery() {
    String plain = "SELECT ?x { ?x a :singer ; :plays :piano }";

    assertThat(client.query("/ds/sparql", plain).rows()).hasSize(2);
    assertThat(client.query("/ds/sparql?rankAll=true", plain).rows())
        .extracting(row -> Client.value(row, "x").replaceAll(".*/", ""))
        .containsExactly("bo", "cy", "ada");
  }

  @ParameterizedTest
  @CsvSource({
    "mode=f%C3%A4st,         'mode must be exact, speculative, paper or trinit, not \"fäst\"'",
    "maxSteps=-1,            maxSteps must be a whole number",
    "maxSteps=99999999999,   maxSteps must be a whole number",
    "normalize=maybe,        normalize must be true or false",
    "rankAll=,               rankAll must be true or false",
    "mode=paper&mode=exact,  mode takes one value"
  })
  void aBadValueIsRefusedWithTheReason(String parameters, String reason) {
    for (String endpoint : List.of("/ds/sparql?", "/ds/explain?")) {
      Reply reply = client.query(endpoint + parameters, SINGERS);
      assertThat(reply.status()).isEqualTo(400);
      assertThat(reply.body()).contains(reason);
    }
  }

  @Test
  void datasetSettingsAreNoParameters() {
    String rules = Servers.ROOT.resolve("testdata/rules.ttl").toUri().toString();
    assertThat(client.query("/ds/sparql?defaultScore=9&rules=" + rules, SINGERS).ranking())
        .isEqualTo(RANKING);
  }

  @Test
  void nothingToRankIsABadRequest() {
    assertThat(client.query("/ds/sparql", "SELECT * { BIND(sq:score() AS ?s) }").status())
        .isEqualTo(400);
  }

  @Test
  void aLimitPassedAfterManyRowsIsStillA4xx() {
    Reply reply =
        client.query(
            "/many/sparql",
            """
            SELECT * {
              { ?a :p ?b . ?c :p ?d }
              UNION { ?a :p ?b . ?c :p ?d . ?e :p ?f BIND(sq:score() AS ?score) } }""");

    assertThat(reply.status()).isEqualTo(422);
    assertThat(reply.body()).contains("maxPatterns");
  }

  @Test
  void aResultTooLargeForMemoryArrivesWholeAndInOrder() {
    String query =
        """
        SELECT ?score ?term { ?a :p ?b . ?c :p ?d BIND(sq:score() AS ?score)
          BIND(TRIPLE(?a, :p, "01"^^<http://www.w3.org/2001/XMLSchema#int>) AS ?term) }
        ORDER BY DESC(?score)""";

    List<JsonObject> rows = client.query("/many/sparql", query).rows();

    assertThat(rows.stream().map(row -> -Double.parseDouble(Client.value(row, "score"))).toList())
        .hasSize(110 * 110)
        .isSorted();
    assertThat(rows.get(rows.size() - 1).toString()).contains("\"01\"", "XMLSchema#int\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/many/sparql", "/many/explain", "/many/sparql?specqp-page=plan"})
  void aRequestsTimeoutStopsItsQuery(String path) {
    String endless =
        "SELECT (COUNT(*) AS ?n) { ?a :p ?b BIND(sq:score() AS ?score)"
            + " ?c :p ?d . ?e :p ?f . ?g :p ?h . ?i :p ?j . ?k :p ?l }";
    String withTimeout = path + (path.contains("?") ? "&" : "?") + "timeout=1";

    assertThat(client.query(withTimeout, endless).status()).isEqualTo(503);
  }

  @Test
  void explainAnswersWithThePlanForTheRequestsSettings() {
    JsonObject plan = client.query("/ds/explain?mode=trinit", SINGERS).json();

    JsonObject group = plan.getAsJsonArray("groups").get(0).getAsJsonObject();
    assertThat(plan.get("rows").getAsInt()).isEqualTo(3);
    assertThat(group.get("mode").getAsString()).isEqualTo("trinit");
    assertThat(group.get("source").getAsString()).isEqualTo("index");
    assertThat(group.toString()).contains("vocalist");
  }

  @Test
  void metricsCountRankedQueriesOfRankedDatasets() {
    client.query("/counted/sparql", SINGERS).succeeded();
    client.query("/counted/sparql", SINGERS).succeeded();
    client.query("/counted/sparql", "ASK {}").succeeded();

    assertThat(client.get("/$/metrics").body())
        .containsPattern("specqp_queries_total\\{.*/counted.*} 2.0")
        .containsPattern("specqp_query_seconds_total\\{.*/counted.*} (?!0.0\n)")
        .containsPattern("specqp_reads_total\\{.*/counted.*} [1-9]")
        .containsPattern("specqp_probes_total\\{.*/counted.*} ")
        .containsPattern("specqp_index_state\\{.*/counted.*ready.*} 1.0")
        .containsPattern("specqp_index_state\\{.*/counted.*failed.*} 0.0")
        .doesNotContainPattern("specqp_.*/plain");
  }

  @Test
  void aDatasetAddedOrReplacedWhileTheServerRunsGetsParametersAndMetrics() throws IOException {
    FusekiServer server = SERVERS.launch(FusekiServer.create().enableMetrics(true));
    Client own = new Client(server.getHttpPort());

    for (int round = 0; round < 2; round++) {
      DataService late =
          Servers.service(Servers.indexed(Servers.exampleData(), WITH_RULES)).build();
      late.setEndpointProcessors(server.getOperationRegistry());
      late.goActive();
      server.getDataAccessPointRegistry().remove("/late");
      server.getDataAccessPointRegistry().register(new DataAccessPoint("/late", late));

      assertThat(own.query("/late/sparql?maxSteps=0", SINGERS).ranking())
          .containsExactly("bo 1.400", "ada 1.250");
      for (int more = 0; more < round; more++) {
        own.query("/late/sparql", SINGERS).succeeded();
      }
      assertThat(own.get("/$/metrics").body())
          .containsPattern("specqp_queries_total\\{.*/late.*} " + (round + 1));
    }
  }

  @Test
  void anUnrankedDatasetKeepsFusekisOwnEndpoints() {
    DataService plain = Servers.service(DatasetGraphFactory.createTxnMem()).build();
    SERVERS.start(FusekiServer.create().add("/plain", plain));

    assertThat(plain.getEndpoints())
        .filteredOn(endpoint -> !endpoint.getOperation().equals(SpecQPModule.EXPLAIN))
        .extracting(Endpoint::getProcessor)
        .isNotEmpty()
        .allMatch(processor -> processor.getClass().getName().startsWith("org.apache.jena"));
    assertThat(
            client.query("/plain/sparql?mode=x&rankAll=true", "SELECT * { ?x a :singer }").rows())
        .hasSize(2);
    assertThat(client.query("/plain/explain", SINGERS).body()).contains("sq:Dataset");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/ds/sparql", "/ds/explain", "/ds/update", "/ds/data", "/ds/patch"})
  void aRefusalSentBeforeTheBodyArrivesSaysThatTheConnectionEnds(String path) throws IOException {
    String head =
        "POST %s?default HTTP/1.1\r\nHost: localhost\r\nContent-Type: a/b\r\nContent-Length: 9\r\n\r\n";
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), client.port())) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write(head.formatted(path).getBytes(UTF_8));
      BufferedReader reply =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));

      assertThat(reply.readLine()).startsWith("HTTP/1.1 4");
      assertThat(reply.lines().takeWhile(line -> !line.isEmpty())).contains("Connection: close");
    }
  }
}
