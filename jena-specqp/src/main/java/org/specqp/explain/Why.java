package org.specqp.explain;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.RDF;
import org.specqp.exec.GroupRun;
import org.specqp.plan.MatchList;
import org.specqp.rank.Answer;
import org.specqp.rank.Evidence;
import org.specqp.rules.Alternative;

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
    Alternative alternative = run.group().alternatives().get(pattern).get(winner);
    List<Evidence> triples = Evidence.of(run.compiled().compiler(), alternative, answer);
    JsonObject json = new JsonObject();
    json.add("pattern", Json.pattern(run.group().patterns().get(pattern)));
    Json.describe(alternative, json);
    json.add("triples", Json.array(triples, Why::triple));
    json.addProperty(
        "rawScore", triples.stream().mapToDouble(Evidence::rawScore).average().orElseThrow());
    json.addProperty("contribution", contribution);
    return json;
  }

  private static JsonObject triple(Evidence evidence) {
    JsonObject json = new JsonObject();
    json.add("triple", Json.pattern(evidence.triple()));
    json.addProperty("rawScore", evidence.rawScore());
    json.addProperty("bestScore", evidence.bestScore());
    return json;
  }
}
