package org.specqp.benchmarks.engine;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.vocabulary.RDF;
import org.specqp.SQ;
import org.specqp.benchmarks.workload.Question;

/** The same question in plain SPARQL on stock TDB2: a UNION for each pattern. */
final class StockJena implements Engine {
  /** How many times smaller than the whole a pattern must be for nested loops to be tried. */
  private static final int SELECTIVE = 20;

  private record Part(Triple pattern, List<Alternative> alternatives) {
    long matches() {
      return Alternative.matches(alternatives);
    }
  }

  private final Path location;
  private final DatasetGraph dataset;
  private final Facts facts;
  private final Optional<String> subjectScore;

  StockJena(Path location, Facts facts, Optional<String> subjectScore) {
    this.location = location;
    this.dataset = Tdb.connect(location);
    this.facts = facts;
    this.subjectScore = subjectScore;
  }

  @Override
  public List<Execution> forms(Question question, int k) {
    if (!question.closeness().equals(Question.Closeness.DEFAULT)) {
      return List.of();
    }
    List<Part> parts = joinOrder(question);
    String select = "SELECT " + names(question.variables());
    String sum =
        IntStream.range(0, parts.size()).mapToObj(i -> "?_c" + i).collect(Collectors.joining("+"));
    String order = " ORDER BY DESC(" + question.score() + ") LIMIT " + k;
    StringBuilder nested = new StringBuilder();
    StringBuilder grouped = new StringBuilder();
    for (int i = 0; i < parts.size(); i++) {
      String variables = names(Question.variablesOf(parts.get(i).pattern));
      nested.append(union(parts.get(i), "?_c" + i));
      grouped.append(
          "{ SELECT %s (MAX(?_c) AS ?_c%s) { %s } GROUP BY %s }\n"
              .formatted(variables, i, union(parts.get(i), "?_c"), variables));
    }
    List<Execution> forms = new ArrayList<>();
    if (parts.get(0).matches() * SELECTIVE < parts.stream().mapToLong(Part::matches).sum()
        && !countsInlinks()) {
      String text =
          "%s (MAX(%s) AS %s) { %s } GROUP BY %s"
              .formatted(select, sum, question.score(), nested, names(question.variables()));
      forms.add(execution(question, text + order));
    }
    String text = "%s (%s AS %s) { %s }".formatted(select, sum, question.score(), grouped);
    forms.add(execution(question, text + order));
    return forms;
  }

  private Execution execution(Question question, String text) {
    Execution execution =
        Sparql.execution(dataset, question, () -> QueryExec.dataset(dataset).query(text));
    return limit -> {
      long start = System.nanoTime();
      try {
        return execution.run(limit);
      } catch (RuntimeException e) {
        // Jena's hash join, cancelled before it has begun, throws a NullPointerException instead.
        boolean late = !limit.isZero() && System.nanoTime() - start >= limit.toNanos();
        throw late ? new CutOffException(e) : e;
      } catch (OutOfMemoryError e) {
        // Jena does not bound a query's memory. All that it held is garbage by now.
        throw new CutOffException(e);
      }
    };
  }

  /** Smallest first, and never a cross product where a join is left. */
  private List<Part> joinOrder(Question question) {
    List<Part> left = new ArrayList<>();
    question.patterns().forEach(p -> left.add(new Part(p, facts.alternatives(p))));
    List<Part> ordered = new ArrayList<>();
    Set<Var> bound = new HashSet<>();
    while (!left.isEmpty()) {
      Part next =
          Collections.min(
              left,
              Comparator.comparing(
                      (Part part) ->
                          Collections.disjoint(bound, Question.variablesOf(part.pattern)))
                  .thenComparingLong(Part::matches));
      left.remove(next);
      ordered.add(next);
      bound.addAll(Question.variablesOf(next.pattern));
    }
    return ordered;
  }

  private String union(Part part, String contribution) {
    StringJoiner union = new StringJoiner("\nUNION ", "{ ", " }\n");
    part.alternatives.forEach(a -> union.add("{ " + branch(a, contribution) + " }"));
    return union.toString();
  }

  private String branch(Alternative alternative, String contribution) {
    Triple pattern = alternative.pattern();
    String match = Question.sparql(pattern);
    String subject = Question.sparql(pattern.getSubject());
    String factor = "\"" + alternative.factor() + "\"^^<http://www.w3.org/2001/XMLSchema#double>";
    String raw = contribution + "raw";
    if (countsInlinks()) {
      String variables = names(Question.variablesOf(pattern));
      return "SELECT %s (COUNT(?_in) * %s AS %s) { %s OPTIONAL { ?_in ?_by %s } } GROUP BY %s"
          .formatted(variables, factor, contribution, match, subject, variables);
    }
    String lookup;
    if (subjectScore.isPresent()) {
      lookup = subject + " <" + subjectScore.get() + "> " + raw + " .";
    } else {
      String term = contribution + "triple";
      match += " BIND(<<( " + match.substring(0, match.length() - 1) + ")>> AS " + term + ")";
      lookup = "[] <%sreifies> %s ; <%s> %s .".formatted(RDF.uri, term, SQ.SCORE, raw);
    }
    return alternative.allScored()
        ? "%s %s BIND(%s * %s AS %s)".formatted(match, lookup, raw, factor, contribution)
        : "%s OPTIONAL { %s } BIND(COALESCE(%s, 1) * %s AS %s)"
            .formatted(match, lookup, raw, factor, contribution);
  }

  private boolean countsInlinks() {
    return subjectScore.equals(Optional.of(SQ.INLINKS));
  }

  private static String names(List<Var> variables) {
    return variables.stream().map(Var::toString).collect(Collectors.joining(" "));
  }

  @Override
  public void close() {
    Tdb.release(location);
  }
}
