package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.fuseki.access.DataAccessCtl;
import org.apache.jena.fuseki.access.SecurityContext;
import org.apache.jena.fuseki.access.SecurityContextView;
import org.apache.jena.fuseki.access.SecurityRegistry;
import org.apache.jena.fuseki.auth.Auth;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.main.sys.FusekiModules;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.TDB2;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.fuseki.Client.Reply;

/**
 * Each dataset is served twice: in full, and without what bo may not see. Whatever bo asks, the two
 * must answer alike. Ada sees everything, which shows that the hidden part would have mattered.
 */
class AccessControlTest {
  private static final String OPEN =
      """
      GRAPH :one { :ada a :singer {| sq:score 10 |} ; :plays :piano {| sq:score 5 |} .
                   :bo a :vocalist {| sq:score 4 |}, :crooner {| sq:score 2 |} ; :plays :piano {| sq:score 2 |} }
      GRAPH :two { :cy a :singer {| sq:score 7 |} ; :plays :piano {| sq:score 3 |} }
      """;
  private static final String HIDDEN =
      """
      :secret a :singer {| sq:score 70 |} ; :plays :piano .
      GRAPH :secrets { :secret a :singer {| sq:score 1000 |} ; :plays :piano {| sq:score 900 |} .
                       :cy a :singer {| sq:score 500 |} .
                       :ada <http://www.w3.org/2000/01/rdf-schema#label> "secret" .
                       :piano <http://www.w3.org/2000/01/rdf-schema#label> "secret crooner" .
                       :di a :jazzSinger, :folkSinger ; :plays :pianola }
      GRAPH :rules { [] sq:from :singer ; sq:to :crooner ; sq:weight 0.99 }
      """;
  private static final String GROUP =
      "?x a :singer ; :plays :piano BIND(sq:score() AS ?score) BIND(sq:why() AS ?why)";
  private static final String WORDS =
      "?x a 'singer crooner'^^sq:words {| sq:boost 2 |} ; :plays 'secret piano'^^sq:words, :piano ; a :singer"
          + " BIND(sq:score() AS ?score) BIND(sq:why() AS ?why)";
  private static final String ORDER = " ORDER BY DESC(?score) ?x ?g LIMIT 10";
  private static final String UNION = "SELECT * { GRAPH <urn:x-arq:UnionGraph> { " + GROUP + " } }";
  private static final List<String> KINDS = List.of("indexed", "union", "scanned");
  private static final Settings SETTINGS =
      Servers.WITH_RULES.withRulesGraph("http://example.org/rules").withWords(true);

  @AutoClose private static final Servers SERVERS = new Servers();
  private static Client anonymous;
  private static Client ada;
  private static Client bo;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    anonymous = SERVERS.start(server(folder, List.of("", "-open")));
    ada = anonymous.as("ada");
    bo = anonymous.as("bo");
  }

  private static FusekiServer.Builder server(Path folder, List<String> suffixes)
      throws IOException {
    SecurityRegistry rights = new SecurityRegistry();
    rights.put("ada", SecurityContext.ALL);
    rights.put("bo", new SecurityContextView("http://example.org/one", "http://example.org/two"));
    FusekiServer.Builder builder = Servers.withUsers(FusekiServer.create(), folder);
    for (String kind : KINDS) {
      for (String suffix : suffixes) {
        DatasetGraph base =
            kind.equals("scanned")
                ? DatasetGraphFactory.createTxnMem()
                : DatabaseMgr.createDatasetGraph();
        base.getContext().set(TDB2.symUnionDefaultGraph, kind.equals("union"));
        Servers.load(base, suffix.isEmpty() ? OPEN + HIDDEN : OPEN);
        DatasetGraph guarded = DataAccessCtl.controlledDataset(SpecQP.wrap(base, SETTINGS), rights);
        builder.add(
            "/" + kind + suffix,
            Servers.service(guarded).setAuthPolicy(Auth.policyAllowSpecific("ada", "bo", "cy")));
      }
    }
    return builder;
  }

  static Stream<String> queries() {
    return Stream.of(
        "SELECT * { " + GROUP + " }" + ORDER,
        "SELECT * { GRAPH :one { " + GROUP + " } }" + ORDER,
        "SELECT * { GRAPH :secrets { " + GROUP + " } }" + ORDER,
        "SELECT * { GRAPH ?g { " + GROUP + " } }" + ORDER,
        "SELECT * { VALUES ?g { :secrets :two } GRAPH ?g { " + GROUP + " } }" + ORDER,
        "SELECT * { GRAPH <" + Quad.defaultGraphIRI.getURI() + "> { " + GROUP + " } }" + ORDER,
        UNION + ORDER,
        "SELECT * { " + WORDS + " }" + ORDER,
        "SELECT * { GRAPH ?g { " + WORDS + " } }" + ORDER,
        "SELECT * { GRAPH <urn:x-arq:UnionGraph> { " + WORDS + " } }" + ORDER,
        "SELECT * FROM :one FROM :secrets { " + WORDS + " }" + ORDER,
        "SELECT * FROM :secrets { " + GROUP + " }" + ORDER,
        "SELECT * FROM :one FROM :two FROM :secrets { " + GROUP + " }" + ORDER,
        "SELECT * FROM <urn:x-arq:UnionGraph> { " + GROUP + " }" + ORDER,
        "SELECT * FROM NAMED :two FROM NAMED :secrets { GRAPH ?g { " + GROUP + " } }" + ORDER,
        "SELECT * { GRAPH ?g { ?x a :singer } } ORDER BY ?g ?x",
        "SELECT * { GRAPH <urn:x-arq:UnionGraph> { ?x :plays+ ?y } } ORDER BY ?x",
        "SELECT * { GRAPH :secrets { } }");
  }

  private static String timeless(Reply reply) {
    return reply.succeeded().body().replaceAll("(?i)millis\"\\s*:\\s*[-0-9.E]+", "");
  }

  @ParameterizedTest
  @MethodSource("queries")
  void aHiddenGraphChangesNoAnswerExplanationOrPartOfThePage(String query) {
    List<String> routes =
        List.of(
            "/sparql", "/sparql?mode=paper&rarity=1", "/explain", "/sparql?specqp-page=answers");
    assertThat(KINDS)
        .anyMatch(
            kind ->
                !ada.query("/" + kind + "/sparql", query)
                    .rows()
                    .equals(bo.query("/" + kind + "/sparql", query).rows()));
    for (String kind : KINDS) {
      for (String route : routes) {
        // Ada goes first, to leave whatever caches there are full of the hidden data.
        ada.query("/" + kind + route, query).succeeded();
        assertThat(timeless(bo.query("/" + kind + route, query)))
            .as(kind + route)
            .isEqualTo(timeless(bo.query("/" + kind + "-open" + route, query)));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/indexed", "/union", "/scanned"})
  void divisorsAndRulesAreThoseOfTheVisibleGraphs(String dataset) {
    assertThat(bo.query(dataset + "/sparql", UNION + ORDER).ranking())
        .containsExactly("ada 2.000", "cy 1.300", "bo 1.200");
    assertThat(ada.query(dataset + "/sparql", UNION + ORDER).ranking())
        .containsExactly("secret 2.000", "bo 0.992", "cy 0.503", "ada 0.016");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/indexed", "/union", "/scanned"})
  void theOtherDoorsShowNothingHidden(String dataset) {
    String secrets = "http://example.org/secrets";
    List<Reply> replies =
        List.of(
            bo.query(dataset + "/sparql?default-graph-uri=" + secrets, Client.SINGERS),
            bo.query(dataset + "/sparql?named-graph-uri=" + secrets, UNION),
            bo.query(dataset + "/sparql?user=ada", UNION),
            bo.query(dataset + "/sparql?specqp-page=start", "ASK {}"),
            bo.query(dataset + "/sparql?specqp-page=plan", UNION),
            bo.query(dataset + "/sparql?specqp-page=time", UNION),
            bo.query(dataset + "/sparql", "DESCRIBE :ada"),
            bo.get(dataset + "/data"));

    assertThat(replies)
        .allSatisfy(reply -> assertThat(timeless(reply)).doesNotContain("secret", "0.99"));
    assertThat(bo.update(dataset + "/update", "CLEAR ALL").status()).isBetween(400, 499);
  }

  @Test
  void rankingHidesAsMuchInAFusekiThatLoadsNoModules(@TempDir Path folder) throws IOException {
    Client client =
        SERVERS.start(server(folder, List.of("")).fusekiModules(FusekiModules.empty())).as("bo");

    for (String kind : KINDS) {
      for (String query : queries().filter(text -> text.contains(GROUP)).toList()) {
        assertThat(client.query("/" + kind + "/sparql", query).succeeded().body())
            .as(kind + " " + query)
            .doesNotContain("secret", "0.99", "1000", "900", "500");
      }
      assertThat(client.query("/" + kind + "/sparql", UNION + ORDER).ranking())
          .containsExactly("ada 2.000", "cy 1.300", "bo 1.200");
    }
  }

  @Test
  void theUnionDefaultGraphIsTheUnionOfTheVisibleGraphs() {
    assertThat(bo.query("/union/sparql", Client.SINGERS).ranking())
        .containsExactly("ada 2.000", "cy 1.300", "bo 1.200");
    assertThat(bo.query("/union/sparql", "SELECT * { ?x a :singer }").rows()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{ GRAPH :one { %s } }", "FROM :one FROM :two { %s }", "{ %s }"})
  void theIndexServesAccessControlledQueries(String where) {
    assertThat(bo.query("/union/explain", "SELECT * " + where.formatted(GROUP)).json().toString())
        .contains("\"source\":\"index\"");
  }

  @Test
  void aUserWithoutRightsSeesNothingAndAStrangerMustSignIn() {
    assertThat(anonymous.as("cy").query("/indexed/sparql", UNION).rows()).isEmpty();
    for (String route : List.of("/sparql", "/explain", "/sparql?specqp-page=start")) {
      assertThat(anonymous.query("/indexed" + route, UNION).status()).isEqualTo(401);
    }
  }

  @Test
  void thePageListsOnlyTheDatasetsThatItsUserMayQuery() {
    assertThat(anonymous.get("/specqp/datasets").json().toString())
        .isEqualTo("{\"datasets\":[],\"signIn\":true}");
    assertThat(anonymous.get("/specqp/datasets?signIn").status()).isEqualTo(401);
    assertThat(bo.get("/specqp/datasets?signIn").json().getAsJsonArray("datasets")).hasSize(6);
  }

  @Test
  void accessControlThatFusekiWouldNotEnforceStopsTheStart() {
    DatasetGraph inner =
        DataAccessCtl.controlledDataset(DatasetGraphFactory.createTxnMem(), new SecurityRegistry());

    assertThatThrownBy(() -> SERVERS.start(SpecQP.wrap(inner, SETTINGS)))
        .hasMessageContaining("outermost");
  }
}
