package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.main.sys.FusekiModules;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.DatasetGraphFilteredView;
import org.apache.jena.sparql.core.DatasetGraphWrapper;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** The defects that {@code org.specqp.fuseki.jena} works around, in a Fuseki without the module. */
class FusekiDefectsTest {
  private static final String GRAPH = "/ds/data?graph=http://example.org/g";

  @AutoClose private final Servers servers = new Servers();

  private Client stock(DatasetGraph dataset) {
    return servers.start(
        FusekiServer.create()
            .fusekiModules(FusekiModules.empty())
            .add("/ds", Servers.service(dataset)));
  }

  @Test
  void graphStoreDeleteReportsSuccessWhenItsCommitFails() {
    DatasetGraph failing =
        new DatasetGraphWrapper(
            Servers.load(DatasetGraphFactory.createTxnMem(), ":g { :a :b :c }")) {
          @Override
          public void commit() {
            throw new IllegalStateException("the disk is full");
          }
        };
    Client guarded = servers.start(SpecQP.wrap(failing, Settings.defaults()));

    assertThat(stock(failing).send("DELETE", GRAPH, null, null).status()).isEqualTo(204);
    assertThat(guarded.send("DELETE", GRAPH, null, null).status()).isEqualTo(500);
  }

  @Test
  void aPatchWithASyntaxErrorIsAnsweredWithSuccess() {
    Client stock = stock(DatasetGraphFactory.createTxnMem());
    Client guarded = servers.start(Servers.indexed("", Settings.defaults()));
    String type = "application/rdf-patch";
    String row = "A <urn:a> <urn:b> <urn:c> .\n";

    for (String broken : List.of(row + "X .", row + "A <urn:a> <urn:b> <urn:d>")) {
      assertThat(stock.send("POST", "/ds/patch", type, broken).status()).isEqualTo(200);
      assertThat(guarded.send("POST", "/ds/patch", type, broken).status()).isEqualTo(400);
    }
    guarded.send("POST", "/ds/patch", type, "TX .\n" + row + "TA .").succeeded();
    assertThat(guarded.query("/ds/sparql", "SELECT * { ?s ?p ?o }").rows()).isEmpty();
  }

  @Test
  void aBodyThatIsNotUtf8IsStoredGarbled() {
    Client stock = stock(DatasetGraphFactory.createTxnMem());
    byte[] latin1 = "<urn:a> <urn:b> 'caf\u00e9' .".getBytes(StandardCharsets.ISO_8859_1);

    stock.sendBytes("PUT", GRAPH, "text/turtle", latin1).succeeded();
    assertThat(stock.get(GRAPH).body()).contains("caf\\uFFFD");
  }

  @Test
  void anErrorThatIsNotAsciiDoesNotArrive() {
    Client stock = stock(DatasetGraphFactory.createTxnMem());
    Client guarded = servers.start(Servers.indexed("", Settings.defaults()));
    String update = "INSERT DATA { caf\u00e9:a :b :c }";

    assertThat(guarded.update("/ds/update", update).body()).contains("caf\u00e9:a");
    try {
      assertThat(stock.update("/ds/update", update).body()).doesNotContain("caf\u00e9:a");
    } catch (UncheckedIOException cutShort) {
      assertThat(cutShort).hasMessageContaining("Premature end");
    }
  }

  @Test
  void theFilteredViewTellsThatAHiddenGraphExists() {
    DatasetGraph all = Servers.load(DatasetGraphFactory.createTxnMem(), ":g { :a :b :c }");

    DatasetGraph view = new DatasetGraphFilteredView(all, quad -> false, List.of());
    assertThat(view.containsGraph(NodeFactory.createURI("http://example.org/g"))).isTrue();
  }
}
