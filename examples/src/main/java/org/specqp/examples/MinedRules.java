package org.specqp.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.riot.RDFDataMgr;
import org.specqp.RuleMiner;
import org.specqp.Settings;
import org.specqp.SpecQP;

/** Derives rules from the data, and relaxes a query with them. */
public final class MinedRules {
  private MinedRules() {}

  /** Takes the name of the rules file to write. */
  public static void main(String[] args) throws IOException {
    Dataset data = RDFDataMgr.loadDataset("testdata/musicians.ttl");
    Path rules = Path.of(args[0]);
    RuleMiner.cooccurrence().withTop(3).mine(data, rules);

    Dataset ranked = SpecQP.wrap(data, Settings.defaults().withRules(rules));
    String query = Files.readString(Path.of("testdata/singers.rq"));
    try (QueryExecution execution = QueryExecution.dataset(ranked).query(query).build()) {
      ResultSetFormatter.out(execution.execSelect());
    }
  }
}
