package org.specqp.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.jena.atlas.json.JSON;
import org.apache.jena.atlas.json.JsonObject;
import org.apache.jena.atlas.json.JsonValue;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.QuerySolution;
import org.apache.jena.riot.RDFDataMgr;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** Shows where each answer's score comes from, and then how the query was run. */
public final class Explanations {
  private Explanations() {}

  public static void main(String[] args) throws IOException {
    Settings settings = Settings.defaults().withRules(Path.of("testdata/rules.ttl"));
    Dataset dataset = SpecQP.wrap(RDFDataMgr.loadDataset("testdata/musicians.ttl"), settings);
    String query = Files.readString(Path.of("examples/queries/why.rq"));
    try (QueryExecution execution = QueryExecution.dataset(dataset).query(query).build()) {
      execution.execSelect().forEachRemaining(Explanations::print);
    }
    System.out.println(SpecQP.explain(dataset, query));
  }

  private static void print(QuerySolution answer) {
    System.out.println(answer.get("s") + " scores " + answer.getLiteral("score").getDouble());
    JsonObject why = JSON.parse(answer.getLiteral("why").getLexicalForm());
    for (JsonValue value : why.get("patterns").getAsArray()) {
      JsonObject pattern = value.getAsObject();
      System.out.print("  " + pattern.getNumber("contribution") + " as ");
      System.out.print(pattern.get("pattern").getAsArray().get(2).getAsString().value());
      for (JsonValue rule : pattern.get("rules").getAsArray()) {
        System.out.print(", relaxed to " + rule.getAsObject().getString("to"));
      }
      System.out.println();
    }
  }
}
