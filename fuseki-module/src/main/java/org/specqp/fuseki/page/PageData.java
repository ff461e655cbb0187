package org.specqp.fuseki.page;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.specqp.BadInputException;
import org.specqp.SpecQP;

/**
 * The JSON behind the page, which is no interface for other clients. Everything is read through
 * queries on the request's own dataset, so a user sees here only what they could query.
 */
public final class PageData {
  private static final int MOST_ROWS = 200;

  private final QueryExec request;
  private final Function<Query, QueryExec> executions;

  /** {@code executions} prepares another query with the dataset and settings of the request. */
  public PageData(QueryExec request, Function<Query, QueryExec> executions) {
    this.request = request;
    this.executions = executions;
  }

  /** {@code action} tells whose request it is. */
  public PageData(HttpAction action, QueryExec request, Function<Query, QueryExec> executions) {
    this(request, executions);
  }

  /** Returns a first query, the request's answers (explained or bare), or its plan. */
  public String json(String part, boolean rankAll) {
    return switch (part) {
      case "start" -> start().toString();
      case "answers" -> answers(rankAll).toString();
      case "time" -> time().toString();
      case "plan" -> plan().toString();
      default -> throw new BadInputException("The page has no part \"" + part + "\"");
    };
  }

  private JsonObject start() {
    JsonObject start = new JsonObject();
    start.addProperty("query", new StarterQuery(request.getDataset(), executions).text());
    return start;
  }

  private JsonObject answers(boolean rankAll) {
    Query query = selectQuery();
    Optional<Query> explained = WhyColumn.addTo(query, rankAll);
    List<Binding> rows = new ArrayList<>();
    JsonObject answers = read(explained.orElse(query), rows);
    JsonArray reasons = new JsonArray();
    Var whyColumn = WhyColumn.variable(query);
    for (Binding row : rows) {
      Node why = row.get(whyColumn);
      reasons.add(why == null ? JsonNull.INSTANCE : parse(why));
    }
    answers.add("why", reasons);
    answers.add("labels", Labels.within(answers, executions));
    JsonObject prefixes = new JsonObject();
    query.getPrefixMapping().getNsPrefixMap().forEach(prefixes::addProperty);
    answers.add("prefixes", prefixes);
    return answers;
  }

  private JsonObject plan() {
    JsonObject plan = JsonParser.parseString(SpecQP.explain(request).toJson()).getAsJsonObject();
    plan.add("labels", Labels.within(plan, executions));
    return plan;
  }

  private JsonObject time() {
    return read(selectQuery(), new ArrayList<>());
  }

  private Query selectQuery() {
    if (!request.getQuery().isSelectType()) {
      throw new BadInputException("The page shows SELECT queries; send others to the endpoint");
    }
    return request.getQuery();
  }

  /** Fills {@code rows}, and returns the request's own columns of them with the time taken. */
  private JsonObject read(Query query, List<Binding> rows) {
    JsonObject table = new JsonObject();
    long start = System.nanoTime();
    try (QueryExec execution = executions.apply(query)) {
      RowSet found = execution.select();
      while (rows.size() < MOST_ROWS && found.hasNext()) {
        rows.add(found.next());
      }
      table.addProperty("more", found.hasNext());
    }
    table.addProperty("millis", (System.nanoTime() - start) / 1e6);
    List<Var> columns = request.getQuery().getProjectVars();
    JsonArray names = new JsonArray();
    columns.forEach(column -> names.add(column.getVarName()));
    table.add("columns", names);
    JsonArray cells = new JsonArray();
    for (Binding row : rows) {
      JsonArray terms = new JsonArray();
      columns.stream()
          .map(row::get)
          .forEach(term -> terms.add(term == null ? null : NodeFmtLib.strNT(term)));
      cells.add(terms);
    }
    table.add("rows", cells);
    return table;
  }

  private static JsonElement parse(Node json) {
    return JsonParser.parseString(json.getLiteralLexicalForm());
  }
}
