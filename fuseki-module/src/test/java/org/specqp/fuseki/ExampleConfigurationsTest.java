package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.fuseki.Client.SINGERS;
import static org.specqp.fuseki.Servers.CONFIG;
import static org.specqp.fuseki.Servers.RANKING;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.io.file.PathUtils;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExampleConfigurationsTest {
  @AutoClose private final Servers servers = new Servers();
  @TempDir Path folder;

  @Test
  void theMemoryExampleRanks() {
    Client client =
        servers.start(FusekiServer.create().parseConfigFile(CONFIG.resolve("fuseki.ttl")));

    assertThat(client.query("/ds/sparql", SINGERS).ranking()).isEqualTo(RANKING);
    assertThat(client.query("/ds/explain", SINGERS).json().get("rows").getAsInt()).isEqualTo(3);
  }

  @Test
  void theDatabaseExampleRanksWhatIsPutInIt() throws IOException {
    PathUtils.copyDirectory(CONFIG.resolve("example"), folder.resolve("example"));
    Path file = PathUtils.copyFileToDirectory(CONFIG.resolve("tdb2.ttl"), folder);
    Client client = servers.start(FusekiServer.create().parseConfigFile(file));

    client.send("PUT", "/ds/data", "application/trig", Servers.exampleData()).succeeded();

    assertThat(client.query("/ds/sparql", SINGERS).ranking()).isEqualTo(RANKING);
    TDBInternal.expel(DatabaseMgr.connectDatasetGraph(folder.resolve("database").toString()));
  }

  @Test
  void theAccessControlExampleHidesItsGraph() throws IOException {
    FusekiServer.Builder builder =
        FusekiServer.create().parseConfigFile(CONFIG.resolve("access-control.ttl"));
    Client client = servers.start(Servers.withUsers(builder, folder));
    String unsigned = SINGERS.replace("?score {", "?score FROM :unsigned {");

    assertThat(client.as("bo").query("/ds/sparql", SINGERS).ranking()).isEqualTo(RANKING);
    assertThat(client.as("bo").query("/ds/sparql", unsigned).ranking()).isEmpty();
    assertThat(client.as("ada").query("/ds/sparql", unsigned).ranking())
        .containsExactly("di 2.000");
    assertThat(client.as("cy").query("/ds/sparql", SINGERS).status()).isEqualTo(403);
  }
}
