package org.specqp.fuseki.page;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.SpecQP;
import org.specqp.host.Executions;
import org.specqp.host.NameSearch;
import org.specqp.host.TypedText;

/**
 * The JSON behind the page, which is no interface for other clients. Everything is read from the
 * request's own dataset, so a user sees here only what they could query.
 */
public final class PageData {
  private static final int MOST_ROWS = 200;
  private static final int MOST_CSV_ROWS = 10_000;

  private final HttpAction action;
  private final QueryExec request;
  private final Lookups lookups;

  /** What a part may be told. Any of it may be left out. */
  private record Arguments(
      @Nullable String place,
      @Nullable String text,
      @Nullable String iri,
      @Nullable Map<String, String> prefixes) {}

  /** {@code executions} prepares another query with the dataset and settings of the request. */
  public PageData(HttpAction action, QueryExec request, Function<Query, QueryExec> executions) {
    this.action = action;
    this.request = request;
    this.lookups = new Lookups(request.getDataset(), executions);
  }

  /** {@code part} is a name, and for some parts a space and their arguments as a JSON object. */
  public String json(String part, boolean rankAll) {
    String[] words = part.split(" ", 2);
    Arguments given = arguments(words.length > 1 ? words[1] : "{}");
    JsonObject reply =
        switch (words[0]) {
          case "start" -> query(new StarterQuery(lookups).text());
          case "search" ->
              query(new SearchQuery(lookups, Objects.requireNonNullElse(given.text(), "")).text());
          case "like" -> like(given);
          case "answers" -> answers(rankAll);
          case "time" -> read(selectQuery(), new ArrayList<>(), execution -> {});
          case "plan" -> plan();
          case "csv" -> csv();
          case "names" -> names();
          case "complete" -> complete(given);
          default -> throw new BadInputException("The page has no part \"" + words[0] + "\"");
        };
    return reply.toString();
  }

  private static Arguments arguments(String json) {
    try {
      Arguments given = new Gson().fromJson(json, Arguments.class);
      if (given == null || (given.prefixes() != null && given.prefixes().containsValue(null))) {
        throw new JsonParseException("something is null");
      }
      return given;
    } catch (JsonParseException e) {
      throw new BadInputException("The page's arguments cannot be read: " + e.getMessage());
    }
  }

  private static JsonObject query(String text) {
    JsonObject reply = new JsonObject();
    reply.addProperty("query", text);
    return reply;
  }

  private JsonObject like(Arguments given) {
    Node entity = NodeFactory.createURI(Objects.requireNonNullElse(given.iri(), ""));
    LikeQuery.Written like = new LikeQuery(lookups, entity).write();
    JsonObject reply = query(like.query());
    reply.addProperty("patterns", like.patterns());
    return reply;
  }

  /** Reads the names that completion offers, which may take seconds, unless an index has them. */
  private JsonObject names() {
    try (NameSearch search = NameSearch.of(request)) {
      Vocabularies read = search == null ? new Vocabularies(action, request) : null;
      if (read != null) {
        read.refresh();
      }
      return withState(new JsonObject(), read);
    }
  }

  private JsonObject complete(Arguments given) {
    String text = Objects.requireNonNullElse(given.text(), "");
    String place = Objects.requireNonNullElse(given.place(), "entity");
    Node predicate = NodeFactory.createURI(Objects.requireNonNullElse(given.iri(), ""));
    Map<String, String> prefixes = Objects.requireNonNullElse(given.prefixes(), Map.of());
    try (NameSearch search = NameSearch.of(request)) {
      if (search != null) {
        Vocabulary part = IndexedVocabulary.of(search, new TypedText(text), place, predicate);
        return withState(new Completions(part, lookups, text).at(place, predicate, prefixes), null);
      }
    }
    Vocabularies read = new Vocabularies(action, request);
    return withState(
        new Completions(read.latest(), lookups, text).at(place, predicate, prefixes), read);
  }

  /** Where no vocabulary is read, the word index is always whole and fresh. */
  private static JsonObject withState(JsonObject reply, @Nullable Vocabularies read) {
    String coverage = read == null || read.latest().whole() ? "whole" : "part";
    reply.addProperty("coverage", read != null && read.isProvisional() ? "reading" : coverage);
    reply.addProperty("due", read != null && read.isDue());
    return reply;
  }

  private JsonObject csv() {
    Query query = selectQuery();
    List<Binding> rows = new ArrayList<>();
    JsonObject csv = new JsonObject();
    csv.addProperty("more", fill(rows, query, MOST_CSV_ROWS, execution -> {}));
    csv.addProperty("rows", rows.size());
    csv.addProperty("text", Csv.of(query.getProjectVars(), rows, lookups));
    return csv;
  }

  private JsonObject answers(boolean rankAll) {
    Query query = selectQuery();
    Optional<Query> explained = WhyColumn.addTo(query, rankAll);
    List<Binding> rows = new ArrayList<>();
    List<Supplier<List<String>>> watches = new ArrayList<>();
    JsonObject answers =
        read(
            explained.orElse(query),
            rows,
            execution -> watches.add(Executions.unknownTerms(execution)));
    JsonArray warnings = new JsonArray();
    watches.forEach(watch -> watch.get().forEach(warnings::add));
    answers.add("warnings", warnings);
    JsonArray reasons = new JsonArray();
    Var whyColumn = WhyColumn.variable(query);
    for (Binding row : rows) {
      Node why = row.get(whyColumn);
      reasons.add(why == null ? JsonNull.INSTANCE : parse(why));
    }
    answers.add("why", reasons);
    answers.add("labels", Labels.within(answers, lookups));
    JsonObject prefixes = new JsonObject();
    query.getPrefixMapping().getNsPrefixMap().forEach(prefixes::addProperty);
    answers.add("prefixes", prefixes);
    return answers;
  }

  private JsonObject plan() {
    JsonObject plan = JsonParser.parseString(SpecQP.explain(request).toJson()).getAsJsonObject();
    plan.add("labels", Labels.within(plan, lookups));
    return plan;
  }

  private Query selectQuery() {
    if (!request.getQuery().isSelectType()) {
      throw new BadInputException("The page shows SELECT queries; send others to the endpoint");
    }
    return request.getQuery();
  }

  /** Fills {@code rows}, and returns the request's own columns of them with the time taken. */
  private JsonObject read(Query query, List<Binding> rows, Consumer<QueryExec> watcher) {
    JsonObject table = new JsonObject();
    long start = System.nanoTime();
    table.addProperty("more", fill(rows, query, MOST_ROWS, watcher));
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

  /** Tells whether the query has more rows than the most that are taken. */
  private boolean fill(List<Binding> rows, Query query, int most, Consumer<QueryExec> watcher) {
    try (QueryExec execution = lookups.executions().apply(query)) {
      watcher.accept(execution);
      RowSet found = execution.select();
      while (rows.size() < most && found.hasNext()) {
        rows.add(found.next());
      }
      return found.hasNext();
    }
  }

  private static JsonElement parse(Node json) {
    return JsonParser.parseString(json.getLiteralLexicalForm());
  }
}
