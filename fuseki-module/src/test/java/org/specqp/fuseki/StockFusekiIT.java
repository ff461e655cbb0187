package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.fuseki.Client.PREFIXES;
import static org.specqp.fuseki.Client.SINGERS;
import static org.specqp.fuseki.Servers.CONFIG;
import static org.specqp.fuseki.Servers.RANKING;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.file.PathUtils;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.query.TupleQueryResult;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sparql.SPARQLRepository;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The built jar in stock Fuseki 5 on this Java, and in stock Fuseki 6 on Java 25. */
@Tag("ci")
class StockFusekiIT {
  private static final String ADD_DI =
      "INSERT DATA { :di a :singer {| sq:score 200 |} ; :plays :piano {| sq:score 20 |} }";
  private static final List<String> WITH_DI =
      List.of("di 2.000", "bo 1.640", "cy 1.300", "ada 0.750");

  @TempDir Path folder;

  private Path copyOfExample(String name) throws IOException {
    PathUtils.copyDirectory(CONFIG.resolve("example"), folder.resolve("example"));
    return PathUtils.copyFileToDirectory(CONFIG.resolve(name), folder);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 6})
  void theJarLoadsByItselfAndServesADatabase(int major) throws Exception {
    Path file = copyOfExample("tdb2.ttl");
    Files.writeString(file, Files.readString(file).replace("sq:maxSteps 1", "sq:words true"));
    String config = file.toString();
    try (StockFuseki server = new StockFuseki(major, folder, "--config", config)) {
      Client client = server.client();
      client.send("PUT", "/ds/data", "application/trig", Servers.exampleData()).succeeded();

      assertThat(server.log().lines().filter(line -> line.contains("/ds is ranked"))).hasSize(1);
      for (String mode : List.of("exact", "speculative", "paper", "trinit")) {
        assertThat(client.query("/ds/sparql?mode=" + mode, SINGERS).ranking()).isEqualTo(RANKING);
      }
      assertThat(client.query("/ds/sparql?maxSteps=0", SINGERS).ranking()).hasSize(2);
      assertThat(client.query("/ds/sparql?mode=fast", SINGERS).status()).isEqualTo(400);
      assertThat(client.update("/ds/update", ADD_DI.replace("200", "-1")).status()).isEqualTo(400);
      assertThat(client.get("/specqp/").succeeded().body()).contains("Spec-QP");
      assertThat(client.query("/ds/sparql?specqp-page=start", "ASK {}").body()).contains("singer");
      assertThat(client.query("/ds/sparql?specqp-page=answers", SINGERS).body())
          .contains("contribution");
      assertThat(client.get("/$/metrics").body()).contains("specqp_queries_total");

      updateAndQueryThroughRdf4j(client);
      backUpAndCompact(client);
      String words = SINGERS.replace(":piano", "'Pianó'^^sq:words");
      assertThat(client.query("/ds/sparql", words).ranking()).isEqualTo(WITH_DI);
      assertThat(client.query("/ds/explain", words).body()).contains("\"words\": \"index\"");
      assertThat(server.log()).doesNotContain("ERROR", "\tat ");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 6})
  void wordsWorkBesideJenaTextAndItsOwnLucene(int major) throws Exception {
    Path config =
        Files.writeString(
            folder.resolve("text.ttl"),
            PREFIXES
                + """
                PREFIX fuseki: <http://jena.apache.org/fuseki#>
                PREFIX tdb2: <http://jena.apache.org/2016/tdb#>
                PREFIX text: <http://jena.apache.org/text#>
                [] a fuseki:Service ; fuseki:name "ds" ;
                  fuseki:endpoint [ fuseki:operation fuseki:query ], [ fuseki:operation fuseki:update ] ;
                  fuseki:dataset [ a sq:Dataset ; sq:words true ; sq:dataset [ a text:TextDataset ;
                    text:dataset [ a tdb2:DatasetTDB2 ; tdb2:location <database> ] ;
                    text:index [ a text:TextIndexLucene ; text:directory "mem" ;
                      text:entityMap :map ] ] ] .
                :map a text:EntityMap ; text:entityField "uri" ; text:defaultField "t" ;
                  text:map ([ text:field "t" ; text:predicate :says ]) .
                """);
    try (StockFuseki server = new StockFuseki(major, folder, "--config=" + config)) {
      Client client = server.client();
      client.update("/ds", "INSERT DATA { :a :says 'blue 北京' . :b :says 'red 北京' }").succeeded();
      String query =
          "SELECT ?x ?score { ?x :says 'blue 北京'^^sq:words BIND(sq:score() AS ?score)"
              + " ?x <http://jena.apache.org/text#query> 'blue' }";
      assertThat(client.query("/ds", query).ranking()).containsExactly("a 1.000");
    }
  }

  private static void updateAndQueryThroughRdf4j(Client client) {
    SPARQLRepository repository =
        new SPARQLRepository(client.address("/ds/sparql"), client.address("/ds/update"));
    try (RepositoryConnection connection = repository.getConnection()) {
      connection.prepareUpdate(PREFIXES + ADD_DI).execute();
      try (TupleQueryResult rows = connection.prepareTupleQuery(PREFIXES + SINGERS).evaluate()) {
        assertThat(rows.stream())
            .map(
                row ->
                    Client.ranked(
                        row.getValue("x").stringValue(),
                        ((Literal) row.getValue("score")).doubleValue()))
            .containsExactlyElementsOf(WITH_DI);
      }
    } finally {
      repository.shutDown();
    }
  }

  private void backUpAndCompact(Client client) throws Exception {
    runTask(client, "/$/backup/ds");
    runTask(client, "/$/compact/ds?deleteOld=true");
    assertThat(client.query("/ds/sparql", SINGERS).ranking()).isEqualTo(WITH_DI);
    client.update("/ds/update", "DELETE WHERE { :di ?p ?o }").succeeded();
    assertThat(client.query("/ds/sparql", SINGERS).ranking()).isEqualTo(RANKING);
    StockFuseki.await(
        "the index",
        () -> client.query("/ds/explain", SINGERS).json().toString().contains("\"index\""));
    assertThat(client.query("/ds/sparql", SINGERS).ranking()).isEqualTo(RANKING);

    try (Stream<Path> backups = Files.list(folder.resolve("run/backups"));
        InputStream in = new GZIPInputStream(Files.newInputStream(backups.findAny().get()))) {
      String quads = new String(in.readAllBytes(), UTF_8);
      client.send("PUT", "/ds/data", "application/n-quads", quads).succeeded();
    }
    assertThat(client.query("/ds/sparql", SINGERS).ranking()).isEqualTo(WITH_DI);
  }

  private static void runTask(Client client, String path) throws Exception {
    JsonObject task = client.send("POST", path, null, null).json();
    String status = "/$/tasks/" + task.get("taskId").getAsString();
    StockFuseki.await(path, () -> client.get(status).json().has("finished"));
    assertThat(client.get(status).json().get("success").getAsBoolean()).as(path).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 6})
  void accessControlHoldsWhileAnotherServiceWritesTheSameDatabase(int major) throws Exception {
    Path config = copyOfExample("access-control.ttl");
    Files.writeString(
        config, Files.readString(config).replace("sq:dataset :musicians", "sq:dataset :database"));
    Files.writeString(
        config,
        """
        PREFIX tdb2: <http://jena.apache.org/2016/tdb#>
        :database a tdb2:DatasetTDB2 ; tdb2:location <database> ; tdb2:unionDefaultGraph true .
        :writes a fuseki:Service ; fuseki:name "admin" ; fuseki:dataset :ranked ;
          fuseki:allowedUsers "cy" ; fuseki:endpoint [ fuseki:operation fuseki:gsp-rw ] .
        """,
        APPEND);
    String[] arguments = {
      "--config=" + config, "--passwd=" + Servers.passwords(folder), "--auth=basic"
    };
    try (StockFuseki server = new StockFuseki(major, folder, arguments)) {
      Client client = server.client();
      client.as("cy").send("PUT", "/admin", "application/trig", Servers.exampleData()).succeeded();

      assertThat(client.as("ada").query("/ds/sparql", SINGERS).ranking())
          .containsExactly("di 2.000");
      assertThat(client.as("ada").query("/ds/explain", SINGERS).body()).contains("\"index\"");
      assertThat(client.as("bo").query("/ds/sparql", SINGERS).ranking()).isEmpty();
      assertThat(client.query("/ds/explain", SINGERS).status()).isEqualTo(401);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 6})
  void aMistakeStopsTheStartAndNamesTheProperty(int major) throws Exception {
    Path config = copyOfExample("tdb2.ttl");
    Files.writeString(config, Files.readString(config).replace("sq:maxSteps 1", "sq:maxSteps -1"));

    try (StockFuseki server = new StockFuseki(major, folder, "--config=" + config)) {
      assertThat(server.exitStatus()).isNotZero();
      assertThat(server.log()).contains("sq:maxSteps must be 0 or more");
    }
  }

  @Test
  void fuseki5sModulesFlagCoversItsConfigurationFolder() throws Exception {
    String example = CONFIG.resolve("example").toUri().toString();
    Files.writeString(
        Files.createDirectories(folder.resolve("run/configuration")).resolve("ds.ttl"),
        Files.readString(CONFIG.resolve("fuseki.ttl")).replace("<example/", "<" + example));

    try (StockFuseki server = new StockFuseki(5, folder, "--modules=true")) {
      assertThat(server.client().query("/ds/sparql?maxSteps=0", SINGERS).ranking()).hasSize(2);
      assertThat(server.log()).containsOnlyOnce("/ds is ranked").doesNotContain("--modules");
    }
  }
}
