package org.specqp.benchmarks.forms;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.sse.SSE;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;
import org.specqp.benchmarks.engine.DuckDb;
import org.specqp.benchmarks.engine.Execution;
import org.specqp.benchmarks.forms.Form.Kind;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Question;
import org.specqp.benchmarks.workload.Workload;

/**
 * Builds the forms of one question. Their constants come from the data, so they suit any workload.
 */
public final class Forms {
  public static final int K = 20;
  private static final String TOP = " ORDER BY DESC(?s) LIMIT " + K;
  private static final String SQL_TOP = " ORDER BY 2 DESC LIMIT " + K;

  private final DuckDb duckDb;
  private final Question question;
  private final List<Answer> best;

  /** The numeric property that gives the scores, or null if annotations do. */
  private final @Nullable Node property;

  private final List<Form> forms = new ArrayList<>();

  /** Takes the question's true top answers, of which there must be some. */
  public Forms(DuckDb duckDb, Workload workload, Question question, List<Answer> best) {
    this.duckDb = duckDb;
    this.question = question;
    this.best = best;
    this.property = workload.subjectScore().map(NodeFactory::createURI).orElse(null);
  }

  public List<Form> all() {
    bestPerEntity(question, "");
    Triple first = question.patterns().get(0);
    if (question.isStar() && first.getSubject().isVariable()) {
      Var shared = Var.alloc("shared");
      Triple own =
          Triple.create(SSE.parseNode(best.get(0).terms().get(0)), first.getPredicate(), shared);
      bestPerEntity(
          Question.of(
              "like",
              List.of(Triple.create(first.getSubject(), first.getPredicate(), shared), own)),
          ", like one entity");
    }
    thresholds();
    add(
        Kind.RESCALED,
        "halved",
        "SELECT # ?s { $ } ORDER BY DESC(?s / 2) LIMIT " + K,
        "SELECT v0, score FROM @" + SQL_TOP);
    add(
        Kind.RESCALED,
        "rounded",
        "SELECT # ?points { $ BIND(ROUND(?s * 1000) AS ?points) } ORDER BY DESC(?points) LIMIT "
            + K,
        "SELECT v0, floor(score * 1000 + 0.5) FROM @" + SQL_TOP);
    selective(first.getPredicate());
    everyAnswer();
    if (property == null) {
      rawScore(first);
    } else if (!property.hasURI(SQ.INLINKS)) {
      withNumber(property);
    }
    return forms;
  }

  /** In SPARQL, # is the first variable and $ the ranked group, with its score in ?s. */
  private void add(Kind kind, String spelling, String sparql, String sql) {
    add(kind, spelling, question, sparql, sql);
  }

  private void add(Kind kind, String spelling, Question asked, String sparql, String sql) {
    String text =
        sparql
            .replaceAll("#(?=[ )])", Matcher.quoteReplacement(asked.variables().get(0).toString()))
            .replace("$", asked.where() + " BIND(<" + SQ.SCORE + ">() AS ?s)");
    forms.add(new Form(kind, spelling, asked, text, sql));
  }

  private void bestPerEntity(Question asked, String suffix) {
    String sql = "SELECT v0, max(score) FROM @ GROUP BY v0" + SQL_TOP;
    add(
        Kind.BEST_PER_ENTITY,
        "MAX" + suffix,
        asked,
        "SELECT # (MAX(?s) AS ?best) { $ } GROUP BY # ORDER BY DESC(?best) LIMIT " + K,
        sql);
    // DISTINCT shows no score, so only the number of its rows is compared.
    add(
        Kind.BEST_PER_ENTITY,
        "DISTINCT" + suffix,
        asked,
        "SELECT (COUNT(*) AS ?n) { SELECT DISTINCT # { $ }" + TOP + " }",
        "SELECT count(*) FROM (" + sql + ")");
  }

  private void thresholds() {
    Map<String, Double> floors =
        new TreeMap<>(
            Map.of(
                "few pass",
                best.get(Math.min(3, best.size() - 1)).score() + 1e-5,
                "none passes",
                best.get(0).score() + 1e-5));
    floors.forEach(
        (name, floor) ->
            add(
                Kind.THRESHOLD,
                name,
                "SELECT # ?s { $ FILTER(?s > " + DuckDb.number(floor) + ") }" + TOP,
                "SELECT v0, score FROM @ WHERE score > " + DuckDb.number(floor) + SQL_TOP));
  }

  /**
   * Takes the shortest list of at least three entities, on the first pattern's predicate, that the
   * last of the top answers is in.
   */
  private void selective(Node predicate) {
    Var any = Var.alloc("any");
    Node entity = SSE.parseNode(best.get(best.size() - 1).terms().get(0));
    String sql =
        "SELECT o, count(*) FROM %s AND o IN (SELECT o FROM %s) GROUP BY o HAVING count(*) >= 3 ORDER BY 2, 1 LIMIT 1"
            .formatted(
                duckDb.matches(Triple.create(any, predicate, Var.alloc("other"))),
                duckDb.matches(Triple.create(entity, predicate, any)));
    for (Answer rare : duckDb.execution(1, sql).run(Execution.UNLIMITED).get()) {
      Triple pattern =
          Triple.create(question.variables().get(0), predicate, SSE.parseNode(rare.terms().get(0)));
      String plain = Question.sparql(pattern);
      String members =
          duckDb
              .execution(1, "SELECT s, 0 FROM " + duckDb.matches(pattern))
              .run(Execution.UNLIMITED)
              .get()
              .stream()
              .map(member -> member.terms().get(0))
              .collect(Collectors.joining(" "));
      String path =
          "# (%s|<urn:none>) %s .".formatted(Question.sparql(predicate), rare.terms().get(0));
      new TreeMap<>(
              Map.of(
                  "written first",
                  "{ " + plain + " } $",
                  "pattern",
                  "$ " + plain,
                  "path",
                  "$ " + path,
                  "sub-select",
                  "$ { SELECT # { " + plain + " } }",
                  "EXISTS",
                  "$ FILTER EXISTS { " + plain + " }",
                  "VALUES",
                  "$ VALUES # { " + members + " }"))
          .forEach(
              (name, where) ->
                  add(
                      Kind.SELECTIVE,
                      name,
                      "SELECT # ?s { " + where + " }" + TOP,
                      "SELECT v0, score FROM @ WHERE v0 IN (SELECT s FROM "
                          + duckDb.matches(pattern)
                          + ")"
                          + SQL_TOP));
    }
  }

  private void everyAnswer() {
    add(Kind.EVERY_ANSWER, "COUNT", "SELECT (COUNT(*) AS ?n) { $ }", "SELECT count(*) FROM @");
    add(
        Kind.EVERY_ANSWER,
        "SUM per entity",
        "SELECT # (SUM(?s) AS ?sum) { $ } GROUP BY # ORDER BY DESC(?sum) LIMIT " + K,
        "SELECT v0, sum(score) FROM @ GROUP BY v0" + SQL_TOP);
    // Where scores have no share, all exact answers tie.
    add(
        Kind.EVERY_ANSWER,
        "second key over ties",
        question.with(new Question.Closeness(0, 0)),
        "SELECT # ?s { $ } ORDER BY DESC(?s) # LIMIT " + K,
        "SELECT v0, score FROM @ JOIN terms ON id = v0 ORDER BY score DESC, rtrim(text, '>') LIMIT "
            + K);
  }

  /** The two triples of an annotation are ranked too, and each gives 1. */
  private void rawScore(Triple first) {
    Question pairs =
        Question.of(
            "pairs", List.of(Triple.create(Var.alloc("a"), first.getPredicate(), Var.alloc("b"))));
    String annotated =
        "SELECT ?a ?s { ?a %s ?b {| <%s> ?raw |} BIND(<%2$s>() AS ?s) }"
            .formatted(Question.sparql(first.getPredicate()), SQ.SCORE);
    // A match that a rule gives has no annotation, so the rules must not matter.
    if (duckDb.alternatives(pairs.patterns().get(0)).size() == 1) {
      forms.add(
          new Form(
              Kind.RAW_SCORE,
              "annotation",
              pairs,
              annotated + TOP,
              "SELECT v0, score + 2 FROM @" + SQL_TOP));
    }
  }

  /** The number is also the score of its own triple, which is where SQL finds it. */
  private void withNumber(Node number) {
    String plain = "# " + Question.sparql(number) + " ?n";
    String joined =
        "@ a JOIN (SELECT s, score AS n FROM "
            + duckDb.matches(Triple.create(Var.alloc("s"), number, Var.alloc("o")))
            + ") ON s = v0";
    add(
        Kind.RANGE,
        "3 to 5",
        "SELECT # ?s { $ " + plain + " FILTER(?n >= 3 && ?n <= 5) }" + TOP,
        "SELECT v0, score FROM " + joined + " WHERE n BETWEEN 3 AND 5" + SQL_TOP);
    add(
        Kind.EVERY_ANSWER,
        "score plus a number",
        "SELECT # (?s + ?n AS ?total) { $ " + plain + " } ORDER BY DESC(?total) LIMIT " + K,
        "SELECT v0, score + n FROM " + joined + SQL_TOP);
  }
}
