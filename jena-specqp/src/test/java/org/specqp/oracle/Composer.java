package org.specqp.oracle;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.NodeValue;

/** Random queries with ranked groups in every place, each with a twin that has tables for them. */
public final class Composer {
  public static final String COLUMNS = "?score ?a ?b ?c ?d ?p ?x ?g ?other";
  private static final String TOTAL_ORDER = " ORDER BY DESC(?score) " + COLUMNS;

  private final Generator generator;
  private final PlainClauses plain;
  private final World world;
  private final Options options;
  private final List<List<Triple>> tables = new ArrayList<>();
  private final Map<List<Node>, List<Binding>> answers = new HashMap<>();

  /** A piece of a query, and the same with tables for its ranked patterns. */
  public record Twin(String ranked, String table) {
    static Twin of(String both) {
      return new Twin(both, both);
    }

    Twin then(String both) {
      return then(of(both));
    }

    Twin then(Twin next) {
      return new Twin(ranked + " " + next.ranked, table + " " + next.table);
    }

    Twin within(String template) {
      return new Twin(template.replace("@ ", ranked + " "), template.replace("@ ", table + " "));
    }

    /** Puts the score of a table wherever a $ stands. */
    Twin scoredBy(int number) {
      return new Twin(ranked.replace("$", "sq:score()"), table.replace("$", "?table" + number));
    }
  }

  public Composer(Generator generator, World world, Options options) {
    this.generator = generator;
    this.plain = new PlainClauses(generator);
    this.world = world;
    this.options = options;
  }

  /** Returns the answers of one of the tables in one graph. */
  public List<Binding> table(Node name, Node graph) {
    int number = Integer.parseInt(name.getURI().replaceAll(".*:", ""));
    return answers.computeIfAbsent(
        List.of(name, graph),
        key -> {
          List<Binding> rows = new ArrayList<>();
          new Oracle(world, graph::equals, options)
              .rank(tables.get(number))
              .answers()
              .forEach(
                  (answer, score) ->
                      rows.add(
                          BindingFactory.binding(
                              NaiveSparql.row(answer),
                              Var.alloc("table" + number),
                              NodeValue.makeDouble(score).asNode())));
          return rows;
        });
  }

  /**
   * If it has one sort key, that is its first column or orders it fully; several keys order it
   * fully.
   */
  public Twin query() {
    if (generator.oneIn(6)) {
      return scoredFromOutside(2);
    }
    String all = "SELECT " + COLUMNS + " { @ }";
    String key = rescaled("?score");
    String best = "SELECT (" + pick("MAX", "MAX", "MAX", "MIN") + "(" + key + ") AS ?best) ";
    String keys = pick("?a", "?a", "?b", "?a ?x", "?g");
    return around(ranked("?score", 1), 2)
        .within(
            pick(
                all,
                all + TOTAL_ORDER,
                all + " ORDER BY DESC(?score)",
                all + " ORDER BY DESC(?score)",
                all + " ORDER BY ASC(?score)",
                all + " ORDER BY ?a DESC(?score) " + COLUMNS,
                all + " ORDER BY " + pick("DESC", "ASC") + "(" + key + ") ?b " + COLUMNS,
                "SELECT ("
                    + key
                    + " AS ?key) ?a { @ } ORDER BY "
                    + pick("DESC", "DESC", "ASC")
                    + "(?key)",
                "SELECT DISTINCT ?score ?a { @ } ORDER BY DESC(?score)",
                "SELECT DISTINCT ?a { @ }" + TOTAL_ORDER,
                "SELECT DISTINCT " + keys + " { @ }",
                "SELECT DISTINCT ?a { @ } ORDER BY DESC(" + key + ") ?a",
                "SELECT DISTINCT ?b ?a { @ } ORDER BY ?b ?a",
                "SELECT (MAX(?score) AS ?best) (COUNT(*) AS ?n) ?a { @ } GROUP BY ?a"
                    + pick("", " ORDER BY DESC(?best)"),
                "SELECT (SUM(?score) AS ?sum) (MIN(?score) AS ?least) (COUNT(?b) AS ?n) ?a { @ } GROUP BY ?a ORDER BY DESC(?sum)",
                best + "{ @ }",
                best
                    + "?a (COALESCE(sameTerm(SAMPLE(?x), SAMPLE(?x)), false) AS ?n) { @ } GROUP BY ?a ORDER BY DESC(?best) ?a",
                "SELECT (SUM(?score) AS ?sum) (COUNT(*) AS ?n) "
                    + keys
                    + " { @ } GROUP BY "
                    + keys
                    + " ORDER BY DESC(?sum)",
                "SELECT (?score "
                    + pick("+", "-", "*", "/")
                    + " ?x AS ?key) ?a { @ } ORDER BY "
                    + pick("DESC", "ASC")
                    + "(?key)",
                "SELECT (COUNT(*) AS ?n) (AVG(?score) AS ?mean) { @ }",
                "SELECT (COUNT(DISTINCT ?u) AS ?n) (COUNT(*) AS ?rows) { @ { "
                    + plain.edge()
                    + " "
                    + plain.unstable()
                    + " } }",
                "SELECT (COUNT(DISTINCT ?u) AS ?n) (COUNT(*) AS ?rows) { @ }",
                "SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?a ?u { @ " + plain.unstable() + " } }",
                best
                    + keys
                    + " { @ } GROUP BY "
                    + keys
                    + pick("", "", " HAVING(" + comparison("MAX(?score)") + ")")
                    + " ORDER BY DESC(?best)",
                best
                    + "?k { @ } GROUP BY (STRLEN(?b) AS ?k) ORDER BY "
                    + pick("DESC", "ASC")
                    + "(?best) ?k",
                "SELECT (MAX(?score) AS ?best) ?a { @ } GROUP BY ?a ORDER BY DESC("
                    + rescaled("?best")
                    + ") ?a"));
  }

  /** Patterns that a score outside their group ranks. */
  private Twin scoredFromOutside(int depth) {
    int number = tables.size();
    Twin where = patterns(depth).then(sometimes(2, depth));
    return where
        .within(
            pick(
                "SELECT ($ AS ?score) ?a ?b { @ } ORDER BY DESC(?score) ?a ?b",
                "SELECT ?a { @ } ORDER BY DESC($) ?a",
                "SELECT DISTINCT ?a { @ } ORDER BY DESC($) ?a",
                "SELECT (MAX($) AS ?score) ?a { @ } GROUP BY ?a ORDER BY DESC(?score) ?a",
                "SELECT (SUM($) AS ?score) { @ }",
                "SELECT ?a { @ } GROUP BY ?a HAVING(" + comparison("MAX($)") + ") ORDER BY ?a",
                "SELECT ?score (COUNT(*) AS ?other) { @ } GROUP BY ($ AS ?score) ORDER BY ?score"))
        .scoredBy(number);
  }

  private Twin patterns(int depth) {
    List<Triple> patterns = patternsWithFewAnswers();
    // The patterns inside only show the parser which variables the table has.
    String table = "SERVICE <table:%d> { %s }".formatted(tables.size(), Syntax.patterns(patterns));
    tables.add(patterns);
    Twin group = sometimes(4, depth);
    for (Triple pattern : patterns) {
      group = group.then(new Twin(Syntax.text(pattern) + " .", table)).then(sometimes(7, depth));
      table = "";
    }
    return group;
  }

  private Twin ranked(String score, int depth) {
    int number = tables.size();
    Twin group = patterns(depth);
    if (generator.oneIn(10)) {
      return group.then(Twin.of("FILTER(" + comparison("$") + ")").scoredBy(number));
    }
    group =
        group.then(
            Twin.of("BIND(" + (generator.oneIn(6) ? rescaled("$") : "$") + " AS " + score + ")")
                .scoredBy(number));
    return group
        .then(
            pick(
                plain.edge() + " .",
                plain.edge() + " . " + plain.edge() + " .",
                "FILTER(" + comparison(rescaled(score)) + ")",
                "FILTER(" + comparison(score) + ")",
                "",
                "",
                "",
                ""))
        .then(sometimes(2, depth));
  }

  private Twin around(Twin group, int depth) {
    if (depth == 0 || generator.oneIn(3)) {
      return group;
    }
    Twin nested = group.within("{ @ }");
    return around(
        switch (generator.pick(IntStream.range(0, 16).boxed().toList())) {
          case 0 -> Twin.of(plain.edge()).then(nested);
          case 1 ->
              Twin.of(
                      plain.edge()
                          + " "
                          + pick(
                              "OPTIONAL",
                              "OPTIONAL",
                              "MINUS",
                              "LATERAL",
                              "FILTER EXISTS",
                              "FILTER NOT EXISTS"))
                  .then(nested);
          case 2, 3 -> nested.then(element(1));
          case 4 -> nested.then("UNION").then(ranked("?score", 0).within("{ @ }"));
          case 5 -> nested.then(ranked("?other", 0).within("{ @ }"));
          case 6 ->
              group
                  .within("{ SELECT " + COLUMNS + " { @ }" + TOTAL_ORDER + " LIMIT 6 }")
                  .then(element(0));
          case 7 ->
              group.within(
                  plain.edge()
                      + " { SELECT "
                      + pick("", "DISTINCT ")
                      + pick("?a ?score", "?a", "*")
                      + " { @ } }");
          case 8, 9 -> element(1).then(nested);
          case 10 -> Twin.of(plain.values()).then(nested);
          case 11, 12 ->
              Twin.of("GRAPH " + pick(":g1", "?g", "?g", ":missing"))
                  .then(nested)
                  .then(sometimes(2, 0));
          case 13 ->
              group.within(
                  "{ SELECT ?a (MAX(?score) AS ?other) { @ } GROUP BY ?a } BIND(?other AS ?score)");
          case 14 ->
              group
                  .within("{ SELECT (" + pick("MAX", "MAX", "MIN") + "(?score) AS ?other) { @ } }")
                  .then(
                      pick(
                          "VALUES ?other { 1.0e0 9.0e0 }",
                          "OPTIONAL { BIND(9.0e0 AS ?other) }",
                          ""))
                  .then("FILTER(" + comparison("?other") + ")");
          default -> nested.then("FILTER(" + comparison("?score") + ")");
        },
        depth - 1);
  }

  /** Keeps the tables small enough to be joined quickly. */
  private List<Triple> patternsWithFewAnswers() {
    List<Triple> patterns = generator.namedPatterns();
    int size = new Oracle(world, options).rank(patterns).size();
    return size <= 80 && (size > 0 || generator.oneIn(4)) ? patterns : patternsWithFewAnswers();
  }

  private Twin sometimes(int chances, int depth) {
    return generator.oneIn(chances) ? element(depth) : Twin.of("");
  }

  private Twin group(int depth) {
    if (depth > 0 && generator.oneIn(4)) {
      return generator.oneIn(3)
          ? scoredFromOutside(0).then(pick("", "LIMIT 3"))
          : ranked(pick("?other", "?score"), depth - 1);
    }
    return sometimes(5, depth - 1)
        .then(generator.oneIn(8) ? "" : plain.edge() + " .")
        .then(sometimes(2, depth - 1))
        .then(sometimes(4, depth - 1));
  }

  /** Anything but a bare triple pattern, which would be ranked. */
  private Twin element(int depth) {
    if (depth < 0 || generator.oneIn(3)) {
      return Twin.of(plain.simpleElement());
    }
    String columns = pick("?a", "?a ?b", "?a ?x", "?b ?x");
    Twin inner = group(depth);
    return generator.oneIn(8)
        ? inner.within("{ @ } UNION").then(group(depth).within("{ @ }"))
        : inner.within(
            pick(
                "FILTER EXISTS { @ }",
                "FILTER NOT EXISTS { @ }",
                "FILTER(EXISTS { @ } || EXISTS { " + plain.edge() + " })",
                "OPTIONAL { @ }",
                "OPTIONAL { @ }",
                "MINUS { @ }",
                "{ @ }",
                "{ @ }",
                "GRAPH :g2 { @ }",
                "GRAPH ?g { @ }",
                "LATERAL { @ }",
                "{ SELECT " + columns + " { @ } }",
                "{ SELECT DISTINCT " + columns + " { @ } }",
                "{ SELECT DISTINCT * { @ } }",
                "{ SELECT " + columns + " { @ } ORDER BY " + columns + " LIMIT 3 }",
                "{ SELECT ?a (COUNT(*) AS ?d) { @ } GROUP BY ?a }",
                "{ SELECT (" + pick("COUNT(*)", "MAX(STRLEN(STR(?x)))") + " AS ?d) { @ } }",
                "BIND(EXISTS { @ } AS ?e)"));
  }

  private String rescaled(String score) {
    return pick(
            "#",
            "#",
            "#",
            "# / 2",
            "ROUND(# * 2)",
            "1 + FLOOR(#)",
            "xsd:integer(#)",
            "-#",
            "2 - #",
            "# * -1",
            "# * 0",
            "ABS(# - 1)",
            "# + ?other",
            "# * ?d",
            "<http://www.w3.org/2005/xpath-functions%round>(#, 1)",
            "# / ?a")
        .replace("#", score)
        .replace("functions%", "functions#");
  }

  private String comparison(String value) {
    return pick(
            "# > 1",
            "# >= 1",
            "# <= 1.5",
            "# = 1",
            "0.5 < #",
            "!(# < 1.25)",
            "# > 1 || # < 0.5",
            "# > -1",
            "# > ?d")
        .replace("#", value);
  }

  private String pick(String... choices) {
    return generator.pick(List.of(choices));
  }
}
