package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.tdb2.DatabaseMgr;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.Settings;
import org.specqp.SpecQP;

class ReadinessTest {
  @AutoClose private final Servers servers = new Servers();

  @Test
  void aServerIsReadyAgainAfterACompactionWithoutAnyQuery(@TempDir Path folder) throws Exception {
    DatasetGraph tdb =
        Servers.load(DatabaseMgr.connectDatasetGraph(folder.toString()), ":a :b :c .");
    Client client = servers.start(SpecQP.wrap(tdb, Settings.defaults()));

    assertThat(client.get("/$/ready?writable").json().toString())
        .startsWith("{\"ready\":true,\"writable\":true,\"datasets\":{\"/ds\":{\"index\":\"ready\"");
    DatabaseMgr.compact(tdb, true);
    Client.Reply compacted = client.get("/$/ready");
    assertThat(compacted.status()).isEqualTo(503);
    assertThat(compacted.body()).contains("rebuilding");
    StockFuseki.await("the index", () -> client.get("/$/ready").status() == 200);
  }

  @Test
  void aServerWithoutAnIndexOrAWritingEndpointIsReadyForQueriesOnly() {
    DatasetGraph ranked = SpecQP.wrap(DatasetGraphFactory.createTxnMem(), Settings.defaults());
    Client client = servers.start(FusekiServer.create().add("/ds", ranked, false));

    client.get("/$/ready").succeeded();
    assertThat(client.get("/$/ready?writable").status()).isEqualTo(503);
  }
}
