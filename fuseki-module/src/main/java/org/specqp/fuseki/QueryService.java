package org.specqp.fuseki;

import java.util.Iterator;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.json.JsonObject;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecResult;
import org.apache.jena.sparql.exec.RowSet;
import org.specqp.SQ;
import org.specqp.fuseki.page.PageData;
import org.specqp.host.Executions;
import org.specqp.host.RankingStatus;

/** The query endpoint of a ranked dataset. */
final class QueryService extends RankedService {
  /**
   * How the page asks for its JSON. A route of its own would slip past whatever protects the query
   * endpoint by URL, such as Shiro or a proxy.
   */
  static final String PAGE_PARAMETER = "specqp-page";

  @Override
  void reply(HttpAction action, QueryExec execution, String queryForLog) {
    Query query = execution.getQuery();
    String part = action.getRequestParameter(PAGE_PARAMETER);
    if (part != null) {
      PageData data =
          new PageData(
              action, execution, other -> createQueryExec(action, other, execution.getDataset()));
      Replies.json(action, data.json(part, ranksAll(action)));
      return;
    }
    ResultBudget budget = new ResultBudget(action.getContext());
    QueryExecResult result =
        query.isConstructType()
            ? new QueryExecResult(budget.construct(execution))
            : query.isDescribeType()
                ? new QueryExecResult(budget.describe(execution))
                : run(action, execution, queryForLog);
    // A limit can be passed at any row, and a status cannot be taken back once rows are sent.
    if (result.isRowSet() && Executions.isRanked(execution)) {
      try (RowSpool spool = new RowSpool(budget)) {
        RowSet rows = spool.drain(result.rowSet());
        Replies.useSmallBuffer(action);
        send(action, new QueryExecResult(rows), query);
      }
    } else if (result.isJson() && Executions.isRanked(execution)) {
      Iterator<JsonObject> items =
          Iter.operate(result.jsonItems(), item -> budget.spend(item.toString().length()));
      send(action, new QueryExecResult(Iter.toList(items).iterator()), query);
    } else {
      send(action, result, query);
    }
  }

  private static boolean ranksAll(HttpAction action) {
    if (action.getContext().isDefined(SQ.RANK_ALL)) {
      return action.getContext().isTrue(SQ.RANK_ALL);
    }
    RankingStatus ranked = RankingStatus.of(action.getDataset());
    return ranked != null && ranked.settings().rankAll();
  }
}
