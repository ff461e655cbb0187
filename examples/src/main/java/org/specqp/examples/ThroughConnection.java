package org.specqp.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.rdfconnection.RDFConnection;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** Opens an indexed database, and loads and queries it through {@link RDFConnection}. */
public final class ThroughConnection {
  private ThroughConnection() {}

  /** Takes the database's folder, which is created if it is absent. */
  public static void main(String[] args) throws IOException {
    Settings settings = Settings.defaults().withRules(Path.of("testdata/rules.ttl"));
    try (RDFConnection connection =
        RDFConnection.connect(SpecQP.open(Path.of(args[0]), settings))) {
      connection.put("testdata/musicians.ttl");
      connection.queryResultSet(
          Files.readString(Path.of("testdata/singers.rq")), ResultSetFormatter::out);
    }
  }
}
