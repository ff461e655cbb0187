package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.describing;
import static org.specqp.oracle.Queries.lines;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.main.OpExecutor;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.util.Context;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Generator;
import org.specqp.oracle.Options;
import org.specqp.oracle.Oracle;
import org.specqp.oracle.Ranking;
import org.specqp.oracle.Syntax;
import org.specqp.oracle.World;

/** A query means what it would if its ranked patterns were a table of all their answers. */
class RandomCompositionTest {
  private static final String COLUMNS = "?score ?a ?b ?c ?d ?p ?x ?g ?other";
  private static final String TOTAL_ORDER = " ORDER BY DESC(?score) " + COLUMNS;

  @Property(seed = "21")
  void aRankedGroupActsAsATableOfItsAnswers(@ForAll Random random) {
    Generator generator = Generator.withRoundNumbers(random);
    World world = generator.world(Generator.GRAPHS);
    Backend backend = generator.pick(List.of(Backend.values()));
    DatasetGraph ranked = world.openOn(backend);
    DatasetGraph plain = DatasetGraphFactory.createTxnMem();
    Datasets.add(plain, world.quads());
    for (int done = 0; done < 15; done++) {
      Options options =
          new Options(
              random.nextInt(3),
              random.nextInt(4) > 0,
              generator.pick(List.of(1.0, 1.0, 0.5, 0.0)),
              generator.pick(List.of(0, 0, 1, 2)));
      Composer composer = new Composer(generator, world, options);
      Twin where = composer.surround(composer.group(Quad::isDefaultGraph, "?score"));
      Mode mode = generator.pick(List.of(Mode.EXACT, Mode.EXACT, Mode.TRINIT));
      Twin query = where.within(composer.select());
      int limit = 1 + random.nextInt(12);
      String slice = " OFFSET " + generator.pick(List.of(0, 0, 3)) + " LIMIT " + limit;
      describing(
          () -> query.ranked() + slice + "\n" + backend + " " + mode + options + "\n" + world,
          () -> compare(ranked, plain, query, slice, options.context(mode)));
    }
  }

  private static void compare(
      DatasetGraph ranked, DatasetGraph plain, Twin query, String slice, Context context) {
    // Without its optimiser, Jena follows SPARQL's definitions to the letter.
    Context literally = new Context().set(ARQ.optimization, false);
    QC.setFactory(literally, StartingJoins::new);
    List<String> all = lines(plain, query.table(), literally);
    List<String> expected = lines(plain, query.table() + slice, literally);
    List<String> actual = lines(ranked, query.ranked() + slice, context);
    List<String> whole = sorted(lines(ranked, query.ranked(), context));
    assertThat(whole).isEqualTo(sorted(all));
    if (query.ranked().endsWith(COLUMNS)) {
      assertThat(actual).isEqualTo(expected);
      return;
    }
    if (query.ranked().endsWith("(?score)")) {
      assertThat(scores(actual)).isEqualTo(scores(expected));
    }
    assertThat(actual).hasSameSizeAs(expected);
    List<String> unused = new ArrayList<>(all);
    actual.forEach(row -> assertThat(unused.remove(row)).as("%s is a result", row).isTrue());
  }

  private static List<String> sorted(List<String> lines) {
    return lines.stream().sorted().toList();
  }

  private static List<String> scores(List<String> lines) {
    return lines.stream().map(line -> line.split(" ")[0]).toList();
  }

  /** Jena's hash joins throw if they are closed unread. */
  private static final class StartingJoins extends OpExecutor {
    StartingJoins(ExecutionContext execution) {
      super(execution);
    }

    @Override
    protected QueryIterator exec(Op op, QueryIterator input) {
      QueryIterator rows = super.exec(op, input);
      rows.hasNext();
      return rows;
    }
  }

  /** A piece of a query, and the same with tables for its ranked patterns. */
  private record Twin(String ranked, String table) {
    Twin then(String both) {
      return then(new Twin(both, both));
    }

    Twin then(Twin next) {
      return new Twin(ranked + " " + next.ranked, table + " " + next.table);
    }

    Twin within(String template) {
      return new Twin(template.replace("@", ranked), template.replace("@", table));
    }
  }

  private static final class Composer {
    private final Generator generator;
    private final World world;
    private final Options options;
    private int tables;

    Composer(Generator generator, World world, Options options) {
      this.generator = generator;
      this.world = world;
      this.options = options;
    }

    Twin group(Predicate<Node> graph, String score) {
      List<Triple> patterns = patternsWithFewAnswers(graph);
      String column = "?table" + tables++;
      Twin group = new Twin("", "").then(sometimes(4));
      String table = rank(graph, patterns).table(patterns, column);
      for (Triple pattern : patterns) {
        group = group.then(new Twin(Syntax.text(pattern) + " .", table)).then(sometimes(5));
        table = "";
      }
      group = group.then(new Twin("sq:score()", column).within("BIND(@ AS " + score + ")"));
      String after =
          switch (generator.pick(List.of(0, 1, 2, 3, 4, 5))) {
            case 0 -> edge() + " .";
            case 1 -> "FILTER(" + score + generator.pick(List.of(" > 1)", " <= 1.5)", " = 1)"));
            default -> "";
          };
      return group.then(after).then(sometimes(2));
    }

    Twin surround(Twin group) {
      return switch (generator.pick(List.of(0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11))) {
        case 1 -> group.within(edge() + " { @ }");
        case 2 -> group.within(edge() + " OPTIONAL { @ }");
        case 3 -> group.within("{ @ } " + element());
        case 4 ->
            group
                .within("{ @ } UNION ")
                .then(group(Quad::isDefaultGraph, "?score").within("{ @ }"));
        case 5 -> group.within("{ @ }").then(group(Quad::isDefaultGraph, "?other").within("{ @ }"));
        case 6 ->
            group.within(
                "{ SELECT " + COLUMNS + " { @ }" + TOTAL_ORDER + " LIMIT 6 } " + element());
        case 7 -> group.within(edge() + " { SELECT ?a ?score { @ } }");
        case 8 -> group.within(edge() + " MINUS { @ }");
        case 9 -> group.within(values() + " { @ }");
        case 10 -> group(Syntax.iri("g1")::equals, "?score").within("GRAPH :g1 { @ } " + element());
        case 11 -> inEachGraph();
        default -> group;
      };
    }

    String select() {
      String all = "SELECT " + COLUMNS + " { @ }";
      return generator.pick(
          List.of(
              all,
              all + TOTAL_ORDER,
              all + " ORDER BY DESC(?score)",
              all + " ORDER BY DESC(?score)",
              all + " ORDER BY ASC(?score)",
              all + " ORDER BY ?a DESC(?score) " + COLUMNS,
              "SELECT DISTINCT ?score ?a { @ } ORDER BY DESC(?score)",
              "SELECT DISTINCT ?a { @ }" + TOTAL_ORDER,
              "SELECT (MAX(?score) AS ?best) (COUNT(*) AS ?n) ?a { @ } GROUP BY ?a"));
    }

    private Twin inEachGraph() {
      List<Triple> patterns = patternsWithFewAnswers(graph -> !Quad.isDefaultGraph(graph));
      List<String> branches = new ArrayList<>();
      for (Node graph : Generator.GRAPHS.subList(1, 3)) {
        String table = rank(graph::equals, patterns).table(patterns, "?score");
        branches.add("{ " + table + " BIND(" + Syntax.text(graph) + " AS ?g) }");
      }
      return new Twin(
          "GRAPH ?g { " + Syntax.patterns(patterns) + " BIND(sq:score() AS ?score) }",
          String.join(" UNION ", branches));
    }

    /** Keeps the tables small enough to be parsed and joined quickly. */
    private List<Triple> patternsWithFewAnswers(Predicate<Node> graph) {
      List<Triple> patterns = generator.namedPatterns();
      return rank(graph, patterns).size() <= 80 ? patterns : patternsWithFewAnswers(graph);
    }

    private Ranking rank(Predicate<Node> graph, List<Triple> patterns) {
      return new Oracle(world, graph, options).rank(patterns);
    }

    private String sometimes(int chances) {
      return generator.oneIn(chances) ? element() : "";
    }

    private String element() {
      String path = Syntax.text(generator.predicate());
      return generator.pick(
          List.of(
              "FILTER(" + variable() + " = " + entity() + ")",
              "FILTER(" + variable() + " != " + entity() + ")",
              "FILTER(sameTerm(" + variable() + ", " + variable() + "))",
              "FILTER(" + variable() + " IN (" + entity() + ", :unknown, 7.0))",
              "FILTER(" + variable() + " = " + entity() + " || !BOUND(?x))",
              "FILTER EXISTS { " + edge() + " }",
              "FILTER NOT EXISTS { " + edge() + " }",
              "OPTIONAL { " + edge() + " }",
              "OPTIONAL { " + edge() + " FILTER(?b != " + entity() + ") }",
              "MINUS { " + edge() + " }",
              values(),
              values(),
              "{ " + edge() + " }",
              "{ " + edge() + " } UNION { " + edge() + " }",
              "GRAPH :g2 { " + edge() + " }",
              "?a " + path + "/" + path + " ?x .",
              "?a " + path + "+ " + variable() + " ."));
    }

    private String values() {
      return generator.oneIn(2)
          ? "VALUES " + variable() + " { " + entity() + " " + entity() + " :unknown }"
          : "VALUES (?a ?b) { (%s UNDEF) (%s %s) (UNDEF %s) }"
              .formatted(entity(), entity(), entity(), entity());
    }

    private String edge() {
      String object = generator.pick(List.of("?x", "?x", "?b", entity()));
      return variable() + " " + Syntax.text(generator.predicate()) + " " + object;
    }

    private String variable() {
      return generator.pick(List.of("?a", "?a", "?b", "?c"));
    }

    private String entity() {
      return Syntax.text(generator.entity());
    }
  }
}
