package org.specqp.query.explain;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Var;
import org.specqp.query.exec.Importance;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Patterns;
import org.specqp.rank.rules.Rule;

/** The JSON forms that {@code sq:why()} and explanations share. */
final class Json {
  private static final Gson COMPACT =
      new GsonBuilder()
          .serializeNulls()
          .serializeSpecialFloatingPointValues()
          .disableHtmlEscaping()
          .create();

  private Json() {}

  static String compact(JsonElement json) {
    return COMPACT.toJson(json);
  }

  static String pretty(JsonElement json) {
    return COMPACT.newBuilder().setPrettyPrinting().create().toJson(json);
  }

  static <T> JsonArray array(List<T> items, Function<T, JsonElement> form) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(form.apply(item)));
    return array;
  }

  static String term(Node term) {
    return Patterns.isHidden(term) ? term.getName() : NodeFmtLib.strNT(term);
  }

  static JsonArray pattern(Triple pattern) {
    JsonArray terms = new JsonArray();
    Patterns.terms(pattern).forEach(term -> terms.add(term(term)));
    return terms;
  }

  /** Adds what an alternative is, and how the rules lead to it. */
  static void describe(Alternative alternative, JsonObject json) {
    json.add("alternative", array(alternative.parts(), Json::pattern));
    if (!alternative.bound().isEmpty()) {
      JsonObject values = new JsonObject();
      alternative.bound().keySet().stream()
          .sorted(Comparator.comparing(Var::getName))
          .forEach(
              variable ->
                  values.addProperty(
                      term(variable),
                      term(Objects.requireNonNull(alternative.bound().get(variable)))));
      json.add("binds", values);
    }
    json.add("rules", array(alternative.rules(), Json::rule));
    json.addProperty("weight", alternative.weight());
  }

  /** Adds how a pattern counts, where that is not as usual. */
  static void describe(Importance importance, JsonObject json) {
    if (importance.boost() != 1) {
      json.addProperty("boost", importance.boost());
    }
    if (importance.required()) {
      json.addProperty("required", true);
    }
  }

  private static JsonObject rule(Rule rule) {
    JsonObject json = new JsonObject();
    boolean near = rule.form() == Rule.Form.NEAR;
    json.addProperty(near ? "near" : "from", rule.fromText(Json::term));
    json.addProperty(near ? "scale" : "to", rule.toText(Json::term));
    if (rule.form() == Rule.Form.BINDS) {
      json.addProperty("binds", true);
    }
    json.addProperty("weight", rule.weight());
    if (rule.label() != null) {
      json.addProperty("label", rule.label());
    }
    return json;
  }
}
