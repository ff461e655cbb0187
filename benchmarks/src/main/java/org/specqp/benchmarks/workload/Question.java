package org.specqp.benchmarks.workload;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryException;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.syntax.ElementBind;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.syntax.ElementPathBlock;
import org.specqp.BadInputException;
import org.specqp.SQ;

/** A workload's query, in the one shape that every system can be asked: patterns, ranked. */
public record Question(
    String name,
    String text,
    List<Triple> patterns,
    List<Var> variables,
    Var score,
    int limit,
    Closeness closeness) {
  /** The settings that put the closest answers first. */
  public record Closeness(double scoreShare, int maxDropped) {
    public static final Closeness DEFAULT = new Closeness(1, 0);
  }

  public Question(
      String name, String text, List<Triple> patterns, List<Var> variables, Var score, int limit) {
    this(name, text, patterns, variables, score, limit, Closeness.DEFAULT);
  }

  private static final Pattern LIMIT = Pattern.compile("(?i)\\bLIMIT\\s+\\d+\\s*\\z");

  static Question read(Path file) throws IOException {
    String text = Files.readString(file);
    Query query;
    try {
      query = QueryFactory.create(text);
    } catch (QueryException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
    if (query.isSelectType()
        && query.hasOrderBy()
        && !query.hasOffset()
        && LIMIT.matcher(text).find()
        && query.getQueryPattern() instanceof ElementGroup group
        && group.size() == 2
        && group.get(0) instanceof ElementPathBlock block
        && group.get(1) instanceof ElementBind bind
        && block.getPattern().getList().stream().allMatch(TriplePath::isTriple)) {
      List<Triple> patterns =
          block.getPattern().getList().stream().map(TriplePath::asTriple).distinct().toList();
      List<Var> variables =
          query.getProjectVars().stream().filter(v -> !v.equals(bind.getVar())).toList();
      Set<Var> used = new HashSet<>();
      patterns.forEach(pattern -> used.addAll(variablesOf(pattern)));
      if (used.equals(Set.copyOf(variables))
          && query.getProjectVars().contains(bind.getVar())
          && patterns.stream().noneMatch(pattern -> variablesOf(pattern).isEmpty())) {
        String name = file.getFileName().toString().replaceFirst("\\.rq$", "");
        return new Question(name, text, patterns, variables, bind.getVar(), (int) query.getLimit());
      }
    }
    throw new BadInputException(
        file
            + ": write it as SELECT (every variable) ?score { (triple patterns with variables)"
            + " BIND(sq:score() AS ?score) } ORDER BY DESC(?score) LIMIT k");
  }

  /** Returns the question of some patterns. */
  public static Question of(String name, List<Triple> patterns) {
    List<Var> variables =
        patterns.stream().flatMap(pattern -> variablesOf(pattern).stream()).distinct().toList();
    String text =
        "SELECT * { %s BIND(<%s>() AS ?score) } ORDER BY DESC(?score) LIMIT 20"
            .formatted(where(patterns), SQ.SCORE);
    return new Question(
        name, text, patterns.stream().distinct().toList(), variables, Var.alloc("score"), 20);
  }

  /** Returns the question with other settings, and so under another name. */
  public Question with(Closeness other) {
    String suffix = "@" + other.scoreShare() + "," + other.maxDropped();
    return other.equals(closeness)
        ? this
        : new Question(name + suffix, text, patterns, variables, score, limit, other);
  }

  /** Tells whether all its patterns are about one variable. */
  public boolean isStar() {
    return variables.size() == 1;
  }

  /** Returns the query as written, but for its limit. */
  public String text(int k) {
    return LIMIT.matcher(text).replaceFirst(Matcher.quoteReplacement("LIMIT " + k));
  }

  /** Returns the same patterns as a plain query, with no ranking or relaxation. */
  public String unranked(int k) {
    return "SELECT * { " + where() + " } LIMIT " + k;
  }

  /** Returns a query for the explanations of the top k, as {@code ?_why}. */
  public String explained(int k) {
    return "SELECT ?_why { %s BIND(<%s>() AS %s) BIND(<%s>() AS ?_why) } ORDER BY DESC(%s) LIMIT %s"
        .formatted(where(), SQ.SCORE, score, SQ.WHY, score, k);
  }

  public String where() {
    return where(patterns);
  }

  private static String where(List<Triple> patterns) {
    return patterns.stream().map(Question::sparql).collect(Collectors.joining(" "));
  }

  /** Returns a pattern's subject, predicate and object. */
  public static List<Node> termsOf(Triple pattern) {
    return List.of(pattern.getSubject(), pattern.getPredicate(), pattern.getObject());
  }

  /** Returns a pattern's variables, each once. */
  public static List<Var> variablesOf(Triple pattern) {
    return termsOf(pattern).stream().filter(Node::isVariable).map(Var::alloc).distinct().toList();
  }

  /** Returns a pattern as SPARQL, with its final dot. */
  public static String sparql(Triple pattern) {
    return Stream.concat(termsOf(pattern).stream().map(Question::sparql), Stream.of("."))
        .collect(Collectors.joining(" "));
  }

  /** Returns a term or a variable as SPARQL. */
  public static String sparql(Node term) {
    return term.isVariable() ? "?" + term.getName() : Answer.text(term);
  }
}
