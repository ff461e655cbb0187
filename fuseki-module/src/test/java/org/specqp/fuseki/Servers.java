package org.specqp.fuseki;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.atlas.web.AuthScheme;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.server.DataService;
import org.apache.jena.fuseki.server.Operation;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.system.Txn;
import org.apache.jena.tdb2.DatabaseMgr;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** Starts servers on loopback, which find the module by themselves, and stops them all. */
final class Servers implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("specqp.root"));
  static final Path CONFIG = ROOT.resolve("config");
  static final Settings WITH_RULES =
      Settings.defaults().withRules(CONFIG.resolve("example/rules.ttl"));

  /** The ranking of {@link Client#SINGERS} on the example data. */
  static final List<String> RANKING = List.of("bo 1.640", "cy 1.300", "ada 1.250");

  private final List<FusekiServer> started = new ArrayList<>();

  static DatasetGraph load(DatasetGraph dataset, String trig) {
    Txn.executeWrite(
        dataset, () -> RDFParser.fromString(Client.PREFIXES + trig, Lang.TRIG).parse(dataset));
    return dataset;
  }

  static String exampleData() throws IOException {
    return Files.readString(CONFIG.resolve("example/musicians.trig"));
  }

  static DatasetGraph indexed(String trig, Settings settings) {
    return SpecQP.wrap(load(DatabaseMgr.createDatasetGraph(), trig), settings);
  }

  static DataService.Builder service(DatasetGraph dataset) {
    return DataService.newBuilder(dataset)
        .addEndpoint(Operation.Query, "sparql")
        .addEndpoint(SpecQPModule.EXPLAIN, "explain")
        .addEndpoint(Operation.Update, "update")
        .addEndpoint(Operation.GSP_RW, "data")
        .addEndpoint(Operation.Patch, "patch");
  }

  /** Adds the users ada, bo and cy. */
  static FusekiServer.Builder withUsers(FusekiServer.Builder builder, Path folder)
      throws IOException {
    return builder.auth(AuthScheme.BASIC).passwordFile(passwords(folder).toString());
  }

  static Path passwords(Path folder) throws IOException {
    return Files.writeString(folder.resolve("passwords"), "ada: ada\nbo: bo\ncy: cy\n");
  }

  Client start(DatasetGraph dataset) {
    return start(FusekiServer.create().add("/ds", service(dataset)));
  }

  Client start(FusekiServer.Builder builder) {
    return new Client(launch(builder).getHttpPort());
  }

  FusekiServer launch(FusekiServer.Builder builder) {
    FusekiServer server = builder.port(0).loopback(true).start();
    started.add(server);
    return server;
  }

  @Override
  public void close() {
    started.forEach(FusekiServer::stop);
  }
}
