package org.specqp.query.explain;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.apache.jena.shared.PrefixMapping;
import org.specqp.Explanation;
import org.specqp.query.explain.GroupReport.PatternReport;
import org.specqp.query.explain.GroupReport.RelaxationReport;
import org.specqp.query.explain.GroupReport.Totals;

/** The explanation of a query, and its JSON form. */
record QueryReport(long rows, List<GroupReport> groups, PrefixMapping prefixes)
    implements Explanation {
  @Override
  public boolean isExact() {
    return groups.stream().allMatch(group -> group.totals().exact());
  }

  @Override
  public boolean usedIndex() {
    return !groups.isEmpty() && groups.stream().allMatch(group -> group.totals().indexed());
  }

  @Override
  public long reads() {
    return count(Totals::reads);
  }

  @Override
  public long probes() {
    return count(Totals::probes);
  }

  @Override
  public long answerObjects() {
    return count(Totals::answerObjects);
  }

  private long count(ToLongFunction<Totals> field) {
    return groups.stream().map(GroupReport::totals).mapToLong(field).sum();
  }

  private double time(ToDoubleFunction<Totals> field) {
    return groups.stream().map(GroupReport::totals).mapToDouble(field).sum();
  }

  @Override
  public String toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("exact", isExact());
    json.addProperty("rows", rows);
    json.addProperty("planningMillis", time(Totals::planningMillis));
    json.addProperty("runningMillis", time(Totals::runningMillis));
    json.addProperty("reads", reads());
    json.addProperty("probes", probes());
    json.addProperty("answerObjects", answerObjects());
    json.add("groups", Json.array(groups, this::group));
    return Json.pretty(json);
  }

  private JsonObject group(GroupReport group) {
    Totals totals = group.totals();
    JsonObject json = new JsonObject();
    json.addProperty("mode", group.settings().mode().toString());
    json.addProperty("scoreShare", group.settings().scoreShare());
    json.addProperty("maxDropped", group.settings().maxDropped());
    if (group.settings().rarity() > 0) {
      json.addProperty("rarity", group.settings().rarity());
    }
    json.addProperty("k", group.limit().isSet() ? group.limit().k() : null);
    json.addProperty("source", totals.indexed() ? "index" : "scan");
    json.addProperty("exact", totals.exact());
    json.addProperty("runs", totals.runs());
    json.addProperty("answers", totals.answers());
    addScore(json, "estimatedKthScore", group.estimatedKthScore());
    addScore(json, "actualKthScore", group.actualKthScore());
    json.addProperty("reads", totals.reads());
    json.addProperty("probes", totals.probes());
    json.addProperty("answerObjects", totals.answerObjects());
    json.addProperty("planningMillis", totals.planningMillis());
    json.addProperty("runningMillis", totals.runningMillis());
    json.add("notes", Json.array(group.notes(), JsonPrimitive::new));
    json.add("patterns", Json.array(group.patterns(), QueryReport::pattern));
    if (!group.emptyPatterns().isEmpty()) {
      json.add("emptyPatterns", Json.array(group.emptyPatterns(), Json::pattern));
    }
    if (!group.unknownTerms().isEmpty()) {
      json.add("unknownTerms", Json.array(group.unknownTerms(), this::unknown));
    }
    return json;
  }

  private JsonObject unknown(UnknownTerm unknown) {
    JsonObject json = new JsonObject();
    json.addProperty("term", Json.term(unknown.term()));
    json.add("nearest", Json.array(unknown.nearest(), name -> new JsonPrimitive(Json.term(name))));
    json.addProperty("message", new ReportTree(prefixes).text(unknown));
    return json;
  }

  private static void addScore(JsonObject json, String name, OptionalDouble score) {
    json.addProperty(name, score.isPresent() ? score.getAsDouble() : null);
  }

  private static JsonObject pattern(PatternReport pattern) {
    JsonObject json = new JsonObject();
    json.add("pattern", Json.pattern(pattern.pattern()));
    json.addProperty("matches", pattern.matches());
    json.addProperty("droppable", pattern.droppable());
    Json.describe(pattern.importance(), json);
    if (pattern.words() != null) {
      json.addProperty("words", pattern.words());
    }
    json.add("relaxations", Json.array(pattern.relaxations(), QueryReport::relaxation));
    return json;
  }

  private static JsonObject relaxation(RelaxationReport relaxation) {
    JsonObject json = new JsonObject();
    Json.describe(relaxation.alternative(), json);
    json.addProperty("status", relaxation.status());
    json.addProperty("reason", relaxation.reason());
    json.addProperty("opened", relaxation.opened());
    return json;
  }

  @Override
  public String toString() {
    return new ReportTree(prefixes).of(this);
  }
}
