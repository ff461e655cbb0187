package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.fuseki.Servers.WITH_RULES;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.SQ;
import org.specqp.Settings;

class PageDataTest {
  private static final String LABELS =
      ":bo <http://www.w3.org/2000/01/rdf-schema#label> 'A'@fr, 'Bo'@en .";
  private static final String ROLE_LABELS =
      ":vocalist <http://schema.org/name> 'Vocalist' ."
          + " :piano <http://schema.org/name> 'Piano\\nforte\\\\u000A}' .";
  private static final String FILMS =
      """
      :alien :tag :space {| sq:score 90 |}, :horror {| sq:score 80 |}, :owned {| sq:score 1 |},
          :nostromo {| sq:score 99 |} ;
        :year 1979 ; :by :scott ; <http://schema.org/name> 'Alien' .
      :aliens :tag :space, :horror, :owned ; :by :scott ; <http://schema.org/name> 'Alien' .
      :manhattan :year 1979 ; :tag :owned .
      :scott <http://schema.org/name> 'R.\\n}' .
      """;

  @AutoClose private static final Servers SERVERS = new Servers();
  private static Client client;

  @BeforeAll
  static void start() throws IOException {
    DatasetGraph films = Servers.indexed(FILMS, Settings.defaults().withScoreShare(1));
    films.getContext().set(SQ.MAX_DROPPED, 3);
    client =
        SERVERS.start(
            FusekiServer.create()
                .add("/ds", Servers.indexed(Servers.exampleData() + LABELS, WITH_RULES))
                .add("/named", Servers.indexed("GRAPH :g { :a :p :b }", WITH_RULES))
                .add("/labelled", Servers.indexed(Servers.exampleData() + ROLE_LABELS, WITH_RULES))
                .add("/literals", Servers.indexed(":a :p 1, 2 .", WITH_RULES))
                .add("/films", films)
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

  @Test
  void theFirstQueryBeginsWithAPatternThatARuleRelaxes() {
    String query =
        client.query("/ds?specqp-page=start", "ASK {}").json().get("query").getAsString();

    assertThat(query).contains("{\n  ?x a :singer .");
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
  void theListOfDatasetsTellsOnlyTheClosenessThatWasGiven() {
    Map<String, JsonObject> datasets =
        client.get("/specqp/datasets").json().getAsJsonArray("datasets").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .collect(Collectors.toMap(each -> each.get("name").getAsString(), each -> each));

    assertThat(datasets.get("/ds").keySet()).doesNotContain("scoreShare", "maxDropped");
    assertThat(datasets.get("/ds").get("hasRules").getAsBoolean()).isTrue();
    assertThat(datasets.get("/films").get("scoreShare").getAsDouble()).isEqualTo(1);
    assertThat(datasets.get("/films").get("maxDropped").getAsInt()).isEqualTo(3);
    assertThat(datasets.get("/films").get("hasRules").getAsBoolean()).isFalse();
  }

  private static Client.Reply like(String dataset, String name) {
    String part = "like {\"iri\": \"http://example.org/" + name + "\"}";
    return client.query(dataset + "?specqp-page=" + URLEncoder.encode(part, UTF_8), "ASK {}");
  }

  @Test
  void moreLikeThisAsksForStrongFactsThatSomeOthersShare() {
    String query = like("/films", "alien").json().get("query").getAsString();

    assertThat(query.lines().filter(line -> line.startsWith("  ?x")))
        .extracting(line -> line.replace("<http://example.org/", ":").replace(">", "").strip())
        .containsExactlyInAnyOrder(
            "?x :tag :space .", "?x :tag :horror .", "?x :year 1979 .", "?x :by :scott .  # R. }");
    assertThat(client.query("/films", query).ranking().get(0)).startsWith("aliens ");
  }

  @Test
  void moreLikeThisLooksInNamedGraphsAndSaysWhenItHasNothing() {
    String query = like("/ds", "di").json().get("query").getAsString();

    assertThat(query).contains("GRAPH ?graph", "piano", "singer");
    assertThat(client.query("/ds", query).rows()).isEmpty();
    assertThat(like("/ds", "nobody").body()).contains("says nothing of this answer");
    assertThat(like("/ds", "x> } <y").status()).isEqualTo(400);
  }

  @Test
  void theCsvHasLabelsAndNoFormula() {
    String query =
        """
        SELECT ?x ?v { VALUES (?x ?v) { (:bo '=1+1') (:cy ' @a') (UNDEF '-2+3') (<urn:a> -2.5)
          (UNDEF '\\t+1') (UNDEF '＝1') (UNDEF 'a,"b"\\n=c') (UNDEF '+') } }""";

    assertThat(
            client
                .query("/ds?specqp-page=csv", query)
                .json()
                .get("text")
                .getAsString()
                .split("\r\n"))
        .containsExactly(
            "\"x\",\"x label\",\"v\"",
            "\"http://example.org/bo\",\"Bo\",\"'=1+1\"",
            "\"http://example.org/cy\",\"\",\"' @a\"",
            "\"\",\"\",\"'-2+3\"",
            "\"urn:a\",\"\",-2.5",
            "\"\",\"\",\"'\t+1\"",
            "\"\",\"\",\"'＝1\"",
            "\"\",\"\",\"a,\"\"b\"\"\n=c\"",
            "\"\",\"\",\"'+\"");
  }

  @Test
  void theCsvGoesPastTheRowsOnThePageAndSaysWhereItStops() {
    String digits = " VALUES ?%s { 0 1 2 3 4 5 6 7 8 9 }";
    String query = "SELECT * {" + digits.repeat(5).formatted("a", "b", "c", "d", "e") + " }";

    JsonObject some = client.query("/ds?specqp-page=csv", query + " LIMIT 500").json();
    JsonObject all = client.query("/ds?specqp-page=csv", query).json();

    assertThat(some.get("text").getAsString()).hasLineCount(501);
    assertThat(some.get("more").getAsBoolean()).isFalse();
    assertThat(all.get("text").getAsString()).hasLineCount(10_001);
    assertThat(all.get("more").getAsBoolean()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "other",
        "complete [",
        "complete ",
        "complete {\"place\": \"verb\"}",
        "like",
        "complete {\"prefixes\": {\"a\": null}}"
      })
  void aMalformedPartIsRefused(String part) {
    String path = "/ds?specqp-page=" + URLEncoder.encode(part, UTF_8);

    assertThat(client.query(path, "ASK {}").status()).isEqualTo(400);
  }

  @Test
  void theServletServesThePageAndNoOtherResource() {
    assertThat(client.get("/specqp").status()).isEqualTo(302);
    assertThat(client.get("/specqp/").succeeded().body()).contains("main.js");
    assertThat(client.get("/specqp/main.js").status()).isEqualTo(200);
    assertThat(client.get("/specqp/codemirror/lib/codemirror.js").status()).isEqualTo(200);
    assertThat(client.get("/specqp/codemirror/package.json").status()).isEqualTo(404);
    assertThat(client.get("/specqp/absent.js").status()).isEqualTo(404);
    assertThat(client.get("/specqp/PageServlet.class").status()).isEqualTo(404);
    assertThat(client.get("/specqp/datasets").body())
        .contains("/ds/sparql")
        .doesNotContain("plain");
  }
}
