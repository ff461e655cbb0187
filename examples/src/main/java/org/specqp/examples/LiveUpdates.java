package org.specqp.examples;

import org.apache.jena.query.Dataset;
import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.tdb2.TDB2Factory;
import org.specqp.BadInputException;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** Changes scores and rules with SPARQL Update. Each commit shows in the next ranking. */
public final class LiveUpdates {
  private static final String PREFIXES = "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:> ";
  private static final String BEST_SINGER =
      PREFIXES
          + "SELECT * { ?s a :singer BIND(sq:score() AS ?score) } ORDER BY DESC(?score) LIMIT 1";

  private LiveUpdates() {}

  public static void main(String[] args) {
    Settings settings = Settings.defaults().withRulesGraph("http://example.org/rules");
    Dataset dataset = SpecQP.wrap(TDB2Factory.createDataset(), settings);
    try (RDFConnection connection = RDFConnection.connect(dataset)) {
      connection.update(PREFIXES + "INSERT DATA { :ada a :singer {| sq:score 80 |} }");
      printBest("At first", connection);

      connection.update(PREFIXES + "INSERT DATA { :bo a :singer {| sq:score 160 |} }");
      printBest("With a better singer", connection);

      connection.update(
          PREFIXES
              + """
              DELETE WHERE { ?s a :singer } ;
              INSERT DATA {
                :cy a :vocalist .
                GRAPH :rules { [] sq:from :singer ; sq:to :vocalist ; sq:weight 0.8 }
              }
              """);
      printBest("With no singer, but a rule", connection);

      try {
        connection.update(PREFIXES + "INSERT DATA { :di a :singer {| sq:score -1 |} }");
      } catch (BadInputException refused) {
        System.out.println("Refused: " + refused.getMessage());
      }
      printBest("After the refused write", connection);
    }
  }

  private static void printBest(String when, RDFConnection connection) {
    connection.querySelect(
        BEST_SINGER,
        row ->
            System.out.println(
                when
                    + ": "
                    + row.getResource("s").getLocalName()
                    + " "
                    + row.getLiteral("score").getDouble()));
  }
}
