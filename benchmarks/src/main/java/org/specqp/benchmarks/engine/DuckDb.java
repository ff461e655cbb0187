package org.specqp.benchmarks.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.specqp.benchmarks.workload.Answer;
import org.specqp.benchmarks.workload.Question;

/** The same question in SQL over sorted tables of integer ids. It is also the reference. */
public final class DuckDb implements Engine {
  private final Facts facts;

  DuckDb(Facts facts) {
    this.facts = facts;
  }

  /** Which form is fastest depends on the lists' sizes, so each that applies is offered. */
  @Override
  public List<Execution> forms(Question question, int k) {
    return answers(question).stream()
        .map(sql -> execution(question, sql + " ORDER BY score DESC LIMIT " + k))
        .toList();
  }

  /**
   * Returns each form of the SQL for all answers: the variables as v0, v1 and so on, and the score.
   */
  public List<String> answers(Question question) {
    if (question.closeness().maxDropped() > 0) {
      return List.of(optionalStar(question));
    }
    Set<String> forms = new LinkedHashSet<>();
    forms.add(join(question, pattern -> scanEach(question, pattern)));
    if (question.closeness().scoreShare() < 1) {
      return List.copyOf(forms);
    }
    forms.add(join(question, pattern -> scanTogether(question, pattern)));
    if (question.variables().size() == 1
        && question.patterns().stream().allMatch(this::isTagLike)) {
      forms.add(pivot(question));
    }
    return List.copyOf(forms);
  }

  /** A star of which some patterns may stay unmatched. */
  private String optionalStar(Question question) {
    StringJoiner union = new StringJoiner(" UNION ALL ");
    question
        .patterns()
        .forEach(
            pattern ->
                union.add(
                    "SELECT v0, max(c) AS c FROM ("
                        + scanEach(question, pattern)
                        + ") GROUP BY v0"));
    return "SELECT v0, sum(c) AS score FROM (%s) GROUP BY v0 HAVING count(*) >= %d"
        .formatted(union, question.patterns().size() - question.closeness().maxDropped());
  }

  /**
   * Returns the table and the WHERE clause that find a plain pattern's matches, with the columns s,
   * p, o and score.
   */
  public String matches(Triple pattern) {
    return facts.matches(pattern);
  }

  /** Returns the pattern and those of its relaxations that match something. */
  public List<Triple> alternatives(Triple pattern) {
    return facts.alternatives(pattern).stream().map(Alternative::pattern).toList();
  }

  public void useThreads(int threads) {
    facts.execute("SET threads = " + threads);
  }

  /** Returns the true score of each of these answers; one that is no answer is left out. */
  public List<Double> trueScores(Question question, List<Answer> answers) {
    if (answers.isEmpty()) {
      return List.of();
    }
    facts.lookUp(answers.stream().flatMap(answer -> answer.terms().stream()).toList());
    StringJoiner where = new StringJoiner(" AND ", " WHERE ", "");
    for (int i = 0; i < question.variables().size(); i++) {
      StringJoiner values = new StringJoiner(",", "v" + i + " IN (", ")");
      for (Answer answer : answers) {
        values.add(String.valueOf(facts.id(answer.terms().get(i))));
      }
      where.add(values.toString());
    }
    Map<List<String>, Double> scores = new HashMap<>();
    execution(question, join(question, pattern -> scanTogether(question, pattern)) + where)
        .run(Execution.UNLIMITED)
        .get()
        .forEach(answer -> scores.put(answer.terms(), answer.score()));
    return answers.stream()
        .map(Answer::terms)
        .distinct()
        .filter(scores::containsKey)
        .map(scores::get)
        .toList();
  }

  private Execution execution(Question question, String sql) {
    return execution(question.variables().size(), sql);
  }

  /** Takes SQL whose columns are so many ids, and then a number. */
  public Execution execution(int width, String sql) {
    return limit -> {
      List<Facts.Row> rows = new ArrayList<>();
      facts.select(
          sql,
          limit,
          row -> {
            List<Integer> ids = new ArrayList<>();
            for (int i = 1; i <= width; i++) {
              ids.add(row.getInt(i));
            }
            rows.add(new Facts.Row(ids, row.getDouble(width + 1)));
          });
      return () -> facts.decode(rows);
    };
  }

  /** Joins one table for each pattern, which holds the best contribution of each match. */
  private static String join(Question question, Function<Triple, String> scan) {
    StringJoiner sum = new StringJoiner(" + ");
    StringBuilder from = new StringBuilder();
    Set<String> bound = new LinkedHashSet<>();
    for (int i = 0; i < question.patterns().size(); i++) {
      Triple pattern = question.patterns().get(i);
      List<String> columns =
          Question.variablesOf(pattern).stream().map(v -> column(question, v)).toList();
      String table =
          "(SELECT %s, max(c) AS c%s FROM (%s) GROUP BY ALL) t%s"
              .formatted(String.join(", ", columns), i, scan.apply(pattern), i);
      String shared = columns.stream().filter(bound::contains).collect(Collectors.joining(", "));
      if (shared.isEmpty()) {
        from.append(i == 0 ? "" : " CROSS JOIN ").append(table);
      } else {
        from.append(" JOIN ").append(table).append(" USING (").append(shared).append(")");
      }
      bound.addAll(columns);
      sum.add("c" + i);
    }
    String columns =
        IntStream.range(0, bound.size()).mapToObj(i -> "v" + i).collect(Collectors.joining(", "));
    return "SELECT " + columns + ", " + sum + " AS score FROM " + from;
  }

  /** One scan for each alternative, which reads the least. */
  private String scanEach(Question question, Triple pattern) {
    StringJoiner union = new StringJoiner(" UNION ALL ");
    for (Alternative alternative : facts.alternatives(pattern)) {
      union.add(scanOne(question, pattern, alternative));
    }
    return union.toString();
  }

  private String scanOne(Question question, Triple pattern, Alternative alternative) {
    StringJoiner columns = new StringJoiner(", ");
    for (Var variable : Question.variablesOf(pattern)) {
      int position = Question.termsOf(alternative.pattern()).indexOf(variable);
      columns.add(Facts.COLUMNS.get(position) + " AS " + column(question, variable));
    }
    double share = question.closeness().scoreShare();
    String level = share == 1 ? "" : " + " + number((1 - share) * alternative.weight());
    return "SELECT %s, score * %s%s AS c FROM %s"
        .formatted(
            columns,
            number(share * alternative.factor()),
            level,
            facts.matches(alternative.pattern()));
  }

  /** One scan for all alternatives that differ only in their object, which plans the quickest. */
  private String scanTogether(Question question, Triple pattern) {
    StringJoiner union = new StringJoiner(" UNION ALL ");
    Map<Integer, List<Alternative>> byPredicate = new LinkedHashMap<>();
    for (Alternative alternative : facts.alternatives(pattern)) {
      if (isTag(alternative)) {
        int predicate = facts.id(alternative.pattern().getPredicate());
        byPredicate.computeIfAbsent(predicate, p -> new ArrayList<>()).add(alternative);
      } else {
        union.add(scanOne(question, pattern, alternative));
      }
    }
    for (List<Alternative> tags : byPredicate.values()) {
      String column = column(question, Var.alloc(tags.get(0).pattern().getSubject()));
      union.add(
          "SELECT s AS %s, score * %s AS c FROM by_object WHERE %s"
              .formatted(column, factors(tags), anyOf(tags)));
    }
    return union.toString();
  }

  /** A star as one scan and one aggregation, with no join. */
  private String pivot(Question question) {
    StringJoiner sum = new StringJoiner(" + ");
    List<Alternative> all = new ArrayList<>();
    for (Triple pattern : question.patterns()) {
      sum.add("max(score * " + factors(facts.alternatives(pattern)) + ")");
      all.addAll(facts.alternatives(pattern));
    }
    return ("SELECT s AS v0, total AS score FROM (SELECT s, %s AS total FROM by_object WHERE %s"
            + " GROUP BY s) WHERE total IS NOT NULL")
        .formatted(sum, anyOf(all));
  }

  private String factors(List<Alternative> tags) {
    boolean onePredicate =
        tags.stream().map(a -> a.pattern().getPredicate()).distinct().count() == 1;
    String samePredicate = "p = " + facts.id(tags.get(0).pattern().getPredicate());
    StringBuilder cases = new StringBuilder();
    for (Alternative tag : tags) {
      String predicate = onePredicate ? "" : " AND p = " + facts.id(tag.pattern().getPredicate());
      cases.append(" WHEN o = " + facts.id(tag.pattern().getObject()) + predicate);
      cases.append(" THEN " + number(tag.factor()));
    }
    String factor = "CASE" + cases + " END";
    return onePredicate ? "CASE WHEN " + samePredicate + " THEN " + factor + " END" : factor;
  }

  private String anyOf(List<Alternative> tags) {
    Set<String> predicates = new LinkedHashSet<>();
    Set<String> objects = new LinkedHashSet<>();
    for (Alternative tag : tags) {
      predicates.add(String.valueOf(facts.id(tag.pattern().getPredicate())));
      objects.add(String.valueOf(facts.id(tag.pattern().getObject())));
    }
    return "p IN (%s) AND o IN (%s)"
        .formatted(String.join(",", predicates), String.join(",", objects));
  }

  private boolean isTagLike(Triple pattern) {
    return facts.alternatives(pattern).stream().allMatch(DuckDb::isTag);
  }

  private static boolean isTag(Alternative alternative) {
    return alternative.isRay() && alternative.pattern().getSubject().isVariable();
  }

  /** With an exponent, since DuckDB reads other literals as decimals. */
  public static String number(double value) {
    String text = Double.toString(value);
    return text.contains("E") ? text : text + "E0";
  }

  private static String column(Question question, Var variable) {
    return "v" + question.variables().indexOf(variable);
  }

  /** The tables outlive this engine: the other peers use them too. */
  @Override
  public void close() {}
}
