package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.fuseki.Servers.WITH_RULES;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PageDataTest {
  private static final String LABELS =
      ":bo <http://www.w3.org/2000/01/rdf-schema#label> 'A'@fr, 'Bo'@en .";
  private static final String ROLE_LABELS =
      ":vocalist <http://schema.org/name> 'Vocalist' ."
          + " :piano <http://schema.org/name> 'Piano\\nforte\\\\u000A}' .";

  @AutoClose private static final Servers SERVERS = new Servers();
  private static Client client;

  @BeforeAll
  static void start() throws IOException {
    client =
        SERVERS.start(
            FusekiServer.create()
                .add("/ds", Servers.indexed(Servers.exampleData() + LABELS, WITH_RULES))
                .add("/named", Servers.indexed("GRAPH :g { :a :p :b }", WITH_RULES))
                .add("/labelled", Servers.indexed(Servers.exampleData() + ROLE_LABELS, WITH_RULES))
                .add("/literals", Servers.indexed(":a :p 1, 2 .", WITH_RULES))
                .add("/empty", Servers.indexed("", WITH_RULES))
                .add("/plain", DatasetGraphFactory.createTxnMem()));
  }

  @ParameterizedTest
  @CsvSource({"/ds, 3", "/labelled, 3", "/named, 1", "/literals, 2", "/empty, 0"})
  void theFirstQueryRanksTheDataAtHand(String dataset, int answers) {
    String query =
        client.query(dataset + "?specqp-page=start", "ASK {}").json().get("query").getAsString();

    assertThat(client.query(dataset, query).ranking()).as(query).hasSize(answers);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        Client.SINGERS,
        "SELECT * { ?x a :singer ; :plays :piano } ORDER BY DESC(sq:score())",
        "SELECT ?x (2 * sq:score() AS ?s) { ?x a :singer ; :plays :piano } ORDER BY DESC(?s)",
        "SELECT * { { " + Client.SINGERS + " } } ORDER BY DESC(?score)",
        "SELECT ?x { ?x a :singer ; :plays :piano }"
      })
  void answersGetReasonsAndLabelsWithoutChanging(String query) {
    JsonObject answers = client.query("/ds?rankAll=true&specqp-page=answers", query).json();
    JsonObject bare = client.query("/ds?rankAll=true&specqp-page=time", query).json();

    assertThat(answers.get("columns")).isEqualTo(bare.get("columns"));
    assertThat(answers.get("rows")).isEqualTo(bare.get("rows"));
    assertThat(answers.getAsJsonArray("why"))
        .extracting(why -> Math.round(100 * why.getAsJsonObject().get("score").getAsDouble()))
        .containsExactly(164L, 130L, 125L);
    assertThat(answers.get("labels").toString()).isEqualTo("{\"http://example.org/bo\":\"Bo\"}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"answers", "plan"})
  void relaxationsGetLabelsToo(String part) {
    JsonObject reply = client.query("/labelled?specqp-page=" + part, Client.SINGERS).json();

    assertThat(reply.getAsJsonObject("labels").keySet())
        .containsExactlyInAnyOrder("http://example.org/vocalist", "http://example.org/piano");
  }

  @Test
  void rowsThatMergeAnswersGetNoReasons() {
    String query = "SELECT DISTINCT ?thing { ?x :plays ?thing BIND(sq:score() AS ?score) }";

    assertThat(client.query("/ds?specqp-page=answers", query).json().getAsJsonArray("why"))
        .singleElement()
        .matches(JsonElement::isJsonNull);
  }

  @Test
  void theServletServesThePageAndNoOtherResource() {
    assertThat(client.get("/specqp").status()).isEqualTo(302);
    assertThat(client.get("/specqp/").succeeded().body()).contains("main.js");
    assertThat(client.get("/specqp/main.js").status()).isEqualTo(200);
    assertThat(client.get("/specqp/absent.js").status()).isEqualTo(404);
    assertThat(client.get("/specqp/PageServlet.class").status()).isEqualTo(404);
    assertThat(client.get("/specqp/datasets").body())
        .contains("/ds/sparql")
        .doesNotContain("plain");
  }
}
