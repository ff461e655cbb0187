package org.specqp.query.explain;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.RDF;
import org.specqp.query.exec.CompiledPattern;
import org.specqp.query.exec.GroupRun;
import org.specqp.rank.join.Answer;
import org.specqp.rank.list.Evidence;
import org.specqp.rank.list.ListCompiler;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.rules.Alternative;
import org.specqp.rank.rules.Rule;
import org.specqp.rank.rules.Scale;
import org.specqp.rank.words.WordPattern;
import org.specqp.store.words.Fitting;

/** The value of {@code sq:why()}: for each pattern, what matched it and what that contributed. */
public final class Why {
  private Why() {}

  public static Node of(GroupRun run, Answer answer) {
    JsonArray patterns = new JsonArray();
    for (int pattern = 0; pattern < run.group().patterns().size(); pattern++) {
      patterns.add(explain(run, pattern, answer));
    }
    JsonObject json = new JsonObject();
    json.addProperty("score", answer.score());
    json.add("patterns", patterns);
    return NodeFactory.createLiteralDT(Json.compact(json), RDF.dtRDFJSON);
  }

  private static JsonObject explain(GroupRun run, int pattern, Answer answer) {
    List<MatchList> lists = run.plan().inputs().get(pattern).lists();
    int winner = 0;
    double contribution = -1;
    for (int list = 0; list < lists.size(); list++) {
      if (lists.get(list).ceiling() > contribution && run.ranker().scoresWith(pattern, list)) {
        double offered = lists.get(list).best(answer.binding());
        winner = offered > contribution ? list : winner;
        contribution = Math.max(contribution, offered);
      }
    }
    JsonObject json = new JsonObject();
    json.add("pattern", Json.pattern(run.group().patterns().get(pattern)));
    CompiledPattern compiled = run.compiled().patterns().get(pattern);
    ListCompiler compiler = run.compiled().compiler();
    long[] binding = answer.binding();
    MatchList list = lists.get(winner);
    WordPattern words = compiled.words();
    if (contribution < 0) {
      json.addProperty("dropped", true);
      describe(compiler, new Alternative(List.of(), 0, List.of()), list, binding, Map.of(), json);
    } else if (words == null) {
      describe(compiler, compiled.alternatives().get(winner), list, binding, Map.of(), json);
    } else {
      WordPattern.Match match = words.match(winner, list, binding);
      json.add("words", Json.array(match.fittings(), Why::fitting));
      describe(
          match.compiler(),
          match.alternative(),
          match.list(),
          match.binding(),
          match.terms(),
          json);
    }
    Json.describe(compiled.importance(), json);
    double asWritten = winner == 0 ? -1 : lists.get(0).best(binding);
    if (asWritten >= 0) {
      json.addProperty("asWritten", asWritten);
    }
    json.addProperty("contribution", Math.max(0, contribution));
    return json;
  }

  /** Adds the alternative that matched, with some of its variables filled in, and its triples. */
  private static void describe(
      ListCompiler compiler,
      Alternative general,
      MatchList list,
      long[] binding,
      Map<Node, Node> filled,
      JsonObject json) {
    Alternative alternative = Evidence.narrowed(compiler, general, list, binding);
    List<Evidence> triples = Evidence.of(compiler, alternative, binding);
    Json.describe(alternative.replacing(filled), json);
    if (general.near() != null) {
      nameValues(general, alternative, json.getAsJsonArray("rules"));
    }
    json.add("triples", Json.array(triples, Why::triple));
    json.addProperty(
        "rawScore", triples.stream().mapToDouble(Evidence::rawScore).average().orElse(0));
  }

  private static JsonObject fitting(Fitting fitting) {
    JsonObject json = new JsonObject();
    json.addProperty("words", fitting.words());
    json.addProperty("term", Json.term(fitting.term()));
    json.addProperty("text", fitting.text());
    json.addProperty("fit", fitting.fit());
    return json;
  }

  /**
   * Shows a near rule, which comes last, as the rule from one value to another that it stood for.
   */
  private static void nameValues(Alternative asked, Alternative found, JsonArray rules) {
    JsonObject rule = rules.get(rules.size() - 1).getAsJsonObject();
    Rule near = Objects.requireNonNull(asked.near());
    Node from = asked.parts().get(0).getObject();
    Node to = found.parts().get(0).getObject();
    Scale scale = near.scale();
    rule.addProperty("from", Json.term(from));
    rule.addProperty("to", Json.term(to));
    rule.addProperty(
        "weight",
        near.weight() * scale.closeness(scale.axis().position(to) - scale.axis().position(from)));
  }

  private static JsonObject triple(Evidence evidence) {
    JsonObject json = new JsonObject();
    json.add("triple", Json.pattern(evidence.triple()));
    json.addProperty("rawScore", evidence.rawScore());
    json.addProperty("bestScore", evidence.bestScore());
    return json;
  }
}
