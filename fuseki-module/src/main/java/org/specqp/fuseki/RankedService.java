package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.jena.atlas.lib.Pair;
import org.apache.jena.fuseki.access.DataAccessCtl;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.fuseki.servlets.SPARQLProtocol;
import org.apache.jena.fuseki.servlets.SPARQL_QueryDataset;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Prologue;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecResult;
import org.specqp.BadInputException;
import org.specqp.fuseki.jena.VisibleDataset;
import org.specqp.host.Deadline;
import org.specqp.host.Executions;

/**
 * Fuseki's query protocol, with the query settings as parameters and a 4xx for what ranking
 * refuses. Queries, explanations and the page all get their data here, so access control has one
 * door.
 */
abstract class RankedService extends SPARQL_QueryDataset {
  /** Runs the query and sends the whole reply, inside the request's read transaction. */
  abstract void reply(HttpAction action, QueryExec execution, String queryForLog);

  @Override
  public final void process(HttpAction action) {
    try {
      super.process(action);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      if (!Replies.refuse(action, e)) {
        throw e;
      }
    }
  }

  @Override
  protected Collection<String> customParams() {
    List<String> names = new ArrayList<>(RequestSettings.NAMES);
    names.add(QueryService.PAGE_PARAMETER);
    names.add(Replica.MIN_OFFSET);
    return names;
  }

  /** Fuseki would read a body of any size, even one that unzips to gigabytes. */
  @Override
  protected final void executeBody(HttpAction action) {
    long limit = Math.min(Limits.queryBytes(action.getContext()), Integer.MAX_VALUE / 2);
    if (action.getRequestContentLengthLong() > limit) {
      throw Limits.queryTooLarge(limit);
    }
    try {
      byte[] body = action.getRequestInputStream().readNBytes((int) limit + 1);
      if (body.length > limit) {
        throw Limits.queryTooLarge(limit);
      }
      execute(new String(body, UTF_8), action);
    } catch (IOException e) {
      throw new BadInputException("The request's body cannot be read: " + e.getMessage(), e);
    }
  }

  @Override
  protected final void execute(String queryText, HttpAction action) {
    long limit = Limits.queryBytes(action.getContext());
    if (queryText.length() > limit) {
      throw Limits.queryTooLarge(limit);
    }
    RequestSettings.apply(action);
    Executions.makeCancellable(action.getContext());
    super.execute(queryText, action);
  }

  @Override
  protected final Pair<DatasetGraph, Query> decideDataset(
      HttpAction action, Query query, String queryForLog) {
    if (!DataAccessCtl.isAccessControlled(action.getActiveDSG())) {
      return super.decideDataset(action, query, queryForLog);
    }
    VisibleDataset visible = VisibleDataset.of(action);
    Executions.setVisibleGraphs(action.getContext(), visible.graphFilter());
    DatasetGraph chosen =
        visible.select(SPARQLProtocol.getDatasetDescription(action, query), action.getContext());
    query.getGraphURIs().clear();
    query.getNamedGraphURIs().clear();
    return Pair.create(chosen, query);
  }

  @Override
  protected final QueryExecResult executeQuery(
      HttpAction action, QueryExec execution, Query query, String queryForLog) {
    try (Deadline unused = new Deadline(execution.getContext(), Limits.timeoutMillis(action))) {
      reply(action, execution, queryForLog);
    }
    return new QueryExecResult(true);
  }

  /** Does nothing: {@link #reply} has sent them. */
  @Override
  protected final void sendResults(HttpAction action, QueryExecResult result, Prologue prologue) {}

  final QueryExecResult run(HttpAction action, QueryExec execution, String queryForLog) {
    return super.executeQuery(action, execution, execution.getQuery(), queryForLog);
  }

  final void send(HttpAction action, QueryExecResult result, Query query) {
    super.sendResults(action, result, query.getPrologue());
  }
}
