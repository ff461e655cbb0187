package org.specqp.fuseki;

import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.sparql.exec.QueryExec;
import org.specqp.BadInputException;
import org.specqp.SpecQP;
import org.specqp.host.RankingStatus;

/** The {@code sq:explain} operation: runs a query, and answers with its plan as JSON. */
final class ExplainService extends RankedService {
  @Override
  void reply(HttpAction action, QueryExec execution, String queryForLog) {
    if (RankingStatus.of(action.getDataset()) == null) {
      throw new BadInputException(
          action.getDatasetName() + " has no plans to explain: make it an sq:Dataset");
    }
    Replies.json(action, SpecQP.explain(execution).toJson());
  }
}
