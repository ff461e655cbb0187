package org.specqp.benchmarks;

import java.util.HashSet;
import java.util.Set;
import org.apache.jena.atlas.json.JSON;
import org.apache.jena.atlas.json.JsonObject;
import org.apache.jena.atlas.json.JsonValue;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.system.Txn;
import org.specqp.Explanation;
import org.specqp.Mode;
import org.specqp.SpecQP;
import org.specqp.benchmarks.engine.SpecQpEngine;
import org.specqp.benchmarks.workload.Question;

/** Reads from Spec-QP's explanations which patterns get relaxed. A pattern is its JSON text. */
final class Plans {
  /** The patterns for which the planner kept a relaxation, and the cost of running its plan. */
  record Plan(Set<String> relaxed, long answerObjects) {}

  private Plans() {}

  static Plan of(SpecQpEngine engine, Question question, int k, Mode mode) {
    Explanation explanation =
        Txn.calculateRead(
            engine.dataset(),
            () -> {
              try (QueryExec execution = engine.query(question.text(k), mode).build()) {
                return SpecQP.explain(execution);
              }
            });
    Set<String> relaxed = new HashSet<>();
    JsonObject group =
        JSON.parse(explanation.toJson()).get("groups").getAsArray().get(0).getAsObject();
    for (JsonValue pattern : group.get("patterns").getAsArray()) {
      if (pattern.getAsObject().getArray("relaxations").anyMatch(Plans::isKept)) {
        relaxed.add(pattern.getAsObject().get("pattern").toString());
      }
    }
    return new Plan(relaxed, explanation.answerObjects());
  }

  private static boolean isKept(JsonValue relaxation) {
    return relaxation.getAsObject().getString("status").equals("kept");
  }

  /** Returns the patterns that some answer of the true top k matches through a rule. */
  static Set<String> needed(SpecQpEngine engine, Question question, int k) {
    Set<String> needed = new HashSet<>();
    Txn.executeRead(
        engine.dataset(),
        () -> {
          try (QueryExec execution = engine.query(question.explained(k), Mode.EXACT).build()) {
            execution.select().stream()
                .flatMap(
                    row -> JSON.parse(row.get("_why").getLiteralLexicalForm()).getArray("patterns"))
                .map(JsonValue::getAsObject)
                .filter(pattern -> !pattern.get("rules").getAsArray().isEmpty())
                .forEach(pattern -> needed.add(pattern.get("pattern").toString()));
          }
        });
    return needed;
  }
}
