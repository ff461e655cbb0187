package org.specqp.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.riot.RDFDataMgr;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** Wraps a dataset, names the rules, and asks a ranked query through {@link QueryExecution}. */
public final class TopAnswers {
  private TopAnswers() {}

  public static void main(String[] args) throws IOException {
    Settings settings = Settings.defaults().withRules(Path.of("testdata/rules.ttl"));
    Dataset dataset = SpecQP.wrap(RDFDataMgr.loadDataset("testdata/musicians.ttl"), settings);
    String query = Files.readString(Path.of("testdata/singers.rq"));
    try (QueryExecution execution = QueryExecution.dataset(dataset).query(query).build()) {
      ResultSetFormatter.out(execution.execSelect());
    }
  }
}
