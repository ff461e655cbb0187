package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.fuseki.Client.PREFIXES;
import static org.specqp.fuseki.Client.SINGERS;
import static org.specqp.fuseki.Servers.RANKING;
import static org.specqp.fuseki.Servers.WITH_RULES;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.specqp.SpecQP;
import org.specqp.fuseki.Client.Reply;

class WritesTest {
  private static final String PATCH = "application/rdf-patch";
  private static final String REIFIES = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>";

  @AutoClose private final Servers servers = new Servers();
  private DatasetGraph dataset;
  private Client client;

  @BeforeEach
  void start() throws IOException {
    dataset =
        Servers.indexed(
            Servers.exampleData(),
            WITH_RULES.withRulesGraph("http://example.org/rules").withMaxPatterns(2));
    client = servers.start(dataset);
  }

  /** The rows of a patch that add (A) or delete (D) a scored triple. */
  private static String patch(String action, String name, int score) {
    String triple = "<http://example.org/%s> <urn:likes> <urn:jazz>".formatted(name);
    return "%1$s %2$s .\n%1$s <urn:r:%3$s> %4$s <<( %2$s )>> .\n%1$s <urn:r:%3$s> <urn:specqp:score> %5$d .\n"
        .formatted(action, triple, name, REIFIES, score);
  }

  @Test
  void graphStorePutAndDeleteKeepAnswersRight() {
    String turtle = PREFIXES + ":di a :vocalist {| sq:score 3 |} ; :plays :piano .";

    client.send("PUT", "/ds/data?default", "text/turtle", turtle).succeeded();
    assertThat(client.query("/ds/sparql", SINGERS).ranking()).containsExactly("di 1.800");
    client.send("DELETE", "/ds/data?default", null, null).succeeded();
    assertThat(client.query("/ds/sparql", SINGERS).ranking()).isEmpty();
    assertThat(SpecQP.check(DatasetFactory.wrap(dataset))).isEmpty();
  }

  @Test
  void rulesPutInTheRulesGraphApplyUntilItIsDeleted() {
    String graph = "/ds/data?graph=http://example.org/rules";
    String organists = SINGERS.replace(":piano", ":organ");
    String rule = PREFIXES + "[] sq:from :organ ; sq:to :piano ; sq:weight 0.5 .";

    client.send("PUT", graph, "text/turtle", rule).succeeded();
    assertThat(client.query("/ds/sparql", organists).ranking())
        .containsExactly("bo 1.140", "ada 1.125", "cy 1.050");
    client.send("DELETE", graph, null, null).succeeded();
    assertThat(client.query("/ds/sparql", organists).ranking()).isEmpty();
  }

  @Test
  void everyWayToWriteABadScoreIsRefusedWholeAndNamesTheTriple() {
    String bad = ":zoë a :singer {| sq:score -1 |} ; :plays :piano .";
    List<Reply> replies =
        List.of(
            client.update("/ds/update", "INSERT DATA { " + bad + " }"),
            client.send("PUT", "/ds/data?default", "text/turtle", PREFIXES + bad),
            client.send("POST", "/ds/data", "application/trig", PREFIXES + bad),
            client.send("POST", "/ds/patch", PATCH, patch("A", "zoë", -1)));

    assertThat(replies).extracting(Reply::status).containsOnly(400);
    assertThat(replies).allSatisfy(reply -> assertThat(reply.body()).contains("zoë", "-1"));
    assertThat(client.query("/ds/sparql", SINGERS).ranking()).isEqualTo(RANKING);
    client.update("/ds/update", "INSERT DATA { :a :b :c }").succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /ds/data?default | text/turtle; charset=utf-8 | <urn:a> <urn:b> 1 .~<urn:a> <urn:b> "%s" .
          /ds/data         | application/n-quads        | <urn:a> <urn:b> "1" .~<urn:a> <urn:b> "%s" .
          /ds/data?default | application/ld+json        | {"@id": "urn:a",~"urn:b": [1, "%s"]}
          /ds/patch        | application/rdf-patch      | A <urn:a> <urn:b> 1 .~A <urn:a> <urn:b> "%s" .
          /ds/update       | application/sparql-update  | INSERT DATA { <urn:a> <urn:b> 1, 2 }~# %s
          """)
  void aBodyThatIsNotUtf8IsRefusedWhole(String path, String type, String form) {
    // Long enough for the first statement to be read, and for a character to span two reads.
    String body = form.replace('~', '\n').formatted("x".repeat(200_000) + "éx".repeat(20_000));
    String written = "SELECT * { <urn:a> <urn:b> ?o }";

    Reply refused =
        client.sendBytes(
            "POST", path, type, body.replace("éx".repeat(19_999), "").getBytes(ISO_8859_1));
    assertThat(refused.status()).as(refused.body()).isEqualTo(400);
    assertThat(refused.body()).contains("line 2: byte 0xE9 is not valid UTF-8");
    assertThat(client.query("/ds/sparql", written).rows()).isEmpty();

    client.send("POST", path, type, body).succeeded();
    assertThat(client.query("/ds/sparql", written).rows()).hasSize(2);
  }

  @Test
  void aBadRuleAndAPassedLimitInAnUpdateAre4xx() {
    Reply rule =
        client.update(
            "/ds/update", "INSERT DATA { GRAPH :rules { [] sq:from :a; sq:to :b; sq:weight 7 } }");
    Reply limit =
        client.update(
            "/ds/update",
            "INSERT { ?x :top ?s } WHERE { ?x a :singer, :a, :b BIND(sq:score() AS ?s) }");

    assertThat(rule.status()).isEqualTo(400);
    assertThat(rule.body()).contains("weight");
    assertThat(limit.status()).isEqualTo(422);
    assertThat(limit.body()).contains("maxPatterns");
  }

  @Test
  void serversFedTheSamePatchesRankAlike() {
    Client indexed = servers.start(Servers.indexed("", WITH_RULES));
    Client scanned = servers.start(SpecQP.wrap(DatasetGraphFactory.createTxnMem(), WITH_RULES));
    String query =
        "SELECT * { ?x <urn:likes> <urn:jazz> BIND(sq:score() AS ?score) } ORDER BY DESC(?score) ?x";
    Map<String, Integer> scores = new TreeMap<>();
    Random random = new Random(5);

    for (int step = 0; step < 25; step++) {
      String name = "n" + random.nextInt(8);
      boolean present = scores.containsKey(name);
      int score = present ? scores.remove(name) : scores.merge(name, random.nextInt(5), Math::max);
      List<String> expected =
          scores.entrySet().stream()
              .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
              .map(entry -> Client.ranked(entry.getKey(), entry.getValue()))
              .toList();
      for (Client server : List.of(client, indexed, scanned)) {
        server
            .send("POST", "/ds/patch", PATCH, patch(present ? "D" : "A", name, score))
            .succeeded();
        assertThat(server.query("/ds/sparql?normalize=false", query).ranking()).isEqualTo(expected);
      }
    }
  }
}
