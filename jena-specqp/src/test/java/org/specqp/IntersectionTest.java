package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.describing;
import static org.specqp.oracle.Queries.explain;
import static org.specqp.oracle.Queries.lines;
import static org.specqp.oracle.Queries.ranked;
import static org.specqp.oracle.Queries.rows;
import static org.specqp.oracle.Queries.top;
import static org.specqp.oracle.Syntax.integer;
import static org.specqp.oracle.Syntax.iri;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Options;
import org.specqp.oracle.Oracle;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Ranking;
import org.specqp.oracle.Rule;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;
import org.specqp.oracle.World;
import org.specqp.store.tdb.Folds;

/** Joins that go over from probing to intersecting give the same answers, in the same order. */
class IntersectionTest {
  private static final int NODES = 700;
  private static final Var X = Var.alloc("x");
  private static final Var Y = Var.alloc("y");
  private static final Var Z = Var.alloc("z");

  @Property(seed = "23", tries = 5)
  void answersAreTheOraclesAndTiesKeepTheirOrder(@ForAll Random random) {
    World world = world(random);
    DatasetGraph dataset = world.openOn(Backend.UPDATED_INDEX);
    for (List<Triple> patterns : queries(random)) {
      Options options =
          new Options(
              1, true, List.of(0.0, 0.01, 0.01, 1.0).get(random.nextInt(4)), random.nextInt(3));
      Ranking expected = new Oracle(world, options).rank(patterns);
      String query = ranked(Syntax.patterns(patterns));
      Function<String, List<Binding>> run =
          modifiers -> rows(dataset, query + modifiers, options.context(Mode.EXACT));
      describing(
          () -> query + options,
          () -> {
            List<Binding> first = run.apply(" LIMIT 900");
            expected.assertPage(first, 0, 900);
            for (int k : List.of(1, 7, 60)) {
              assertThat(run.apply(" LIMIT " + k)).isEqualTo(first.stream().limit(k).toList());
            }
            rescoreAndRestore(dataset, random);
            assertThat(run.apply(" LIMIT 900")).as("with changes apart").isEqualTo(first);
            Folds.fold(dataset);
            assertThat(run.apply(" LIMIT 900")).as("after a fold").isEqualTo(first);
            if (Set.copyOf(patterns).size() > 1 && !query.contains("?y")) {
              // The nodes were stored in the order of their numbers.
              assertThat(first)
                  .isSortedAccordingTo(
                      Comparator.comparingDouble((Binding row) -> -Ranking.score(row))
                          .thenComparing(
                              row -> Integer.valueOf(row.get(X).getLocalName().substring(1))));
            }
          });
    }
  }

  @Property(seed = "29", tries = 4)
  void theBestOfEachOfAFewKeysIsTheOracles(@ForAll Random random) {
    World world = world(random);
    Triple anyTag = Triple.create(Y, iri("tag"), X);
    for (Backend backend : List.of(Backend.BUILT_INDEX, Backend.SCAN)) {
      DatasetGraph dataset = world.openOn(backend);
      List<Triple> patterns =
          random.nextBoolean()
              ? List.of(anyTag, tag(Y, random), tag(Y, random))
              : List.of(anyTag, link(Y, Z), tag(Z, random));
      Options options = new Options(1, true, random.nextBoolean() ? 0.01 : 1, random.nextInt(3));
      Function<String, List<Binding>> run =
          query -> rows(dataset, query, options.context(Mode.EXACT));
      List<Binding> all = run.apply(ranked(Syntax.patterns(patterns)));
      new Oracle(world, options).rank(patterns).assertPage(all, 0, Integer.MAX_VALUE);
      Map<Node, Double> best = new HashMap<>();
      all.forEach(row -> best.merge(row.get(X), Ranking.score(row), Math::max));
      String query =
          "SELECT ?x (MAX(?s) AS ?score) { %s BIND(sq:score() AS ?s) } GROUP BY ?x ORDER BY DESC(?score) LIMIT "
              .formatted(Syntax.patterns(patterns));
      List<Binding> found = run.apply(query + 20);
      assertThat(found.stream().collect(Collectors.toMap(row -> row.get(X), Ranking::score)))
          .isEqualTo(best);
      assertThat(found).isSortedAccordingTo(Comparator.comparingDouble(row -> -Ranking.score(row)));
      assertThat(run.apply(query + 8)).isEqualTo(found.stream().limit(8).toList());
    }
  }

  @Test
  void fewerKeysThanTheLimitDoNotTakeEveryAnswerToProve() {
    StringBuilder data = new StringBuilder(":odd a :Rare . :s1 :link :odd .\n");
    for (int n = 0; n < 4000; n++) {
      data.append(":s%d a :Common ; :tag :a ; :link :s%d .\n".formatted(n, n / 2));
    }
    DatasetGraph dataset =
        Backend.BUILT_INDEX.open(
            data.toString(),
            "[] sq:from (_:s rdf:type _:o) ; sq:to ((_:s :link _:a) (_:a rdf:type _:o)) ; sq:weight 0.5 .",
            Settings.defaults().withScoreShare(0.01).withMaxDropped(1));
    String query =
        "SELECT ?x (MAX(?s) AS ?best) { ?y a ?x ; :tag :a BIND(sq:score() AS ?s) } GROUP BY ?x ORDER BY DESC(?best) LIMIT 20";
    assertThat(lines(dataset, query)).containsExactly("Common 2", "Rare 1.5");
    Explanation run = explain(dataset, query);
    assertThat(run.probes() + run.answerObjects()).isLessThan(1500);
  }

  /** Leaves the data as it was, but partly in the base and partly in the changes to it. */
  private static void rescoreAndRestore(DatasetGraph dataset, Random random) {
    List<Quad> popular =
        random
            .ints(60, 0, NODES)
            .mapToObj(n -> quad(node(n), Scoring.POPULARITY, integer(1 << 20)))
            .toList();
    Datasets.add(dataset, popular);
    Folds.fold(dataset);
    dataset.executeWrite(() -> popular.forEach(dataset::delete));
  }

  private static List<List<Triple>> queries(Random random) {
    Triple year = Triple.create(X, iri("year"), integer(random.nextInt(30)));
    return List.of(
        List.of(tag(X, random), tag(X, random)),
        List.of(tag(X, random), tag(X, random), tag(X, random), tag(X, random)),
        List.of(tag(X, random), year, tag(X, random)),
        List.of(tag(X, random), tag(X, random), link(X, Y)),
        List.of(tag(X, random), link(X, Y), tag(Y, random), tag(Y, random)),
        List.of(link(X, Y), link(Y, Z), tag(Z, random)));
  }

  private static World world(Random random) {
    List<Quad> quads = new ArrayList<>();
    int scores = List.of(1, 4, 1000).get(random.nextInt(3));
    for (int n = 0; n < NODES; n++) {
      quads.add(quad(node(n), Scoring.POPULARITY, integer(1 + random.nextInt(scores))));
    }
    for (int n = 0; n < NODES; n++) {
      quads.add(
          quad(node(n), iri("year"), integer(Math.min(random.nextInt(30), random.nextInt(9) * 9))));
      quads.add(quad(node(n), iri("link"), node(random.nextInt(1 + random.nextInt(NODES)))));
      for (int tag = 0; tag < 10; tag++) {
        if (random.nextInt(2 + tag * tag) == 0) {
          quads.add(quad(node(n), iri("tag"), iri("t" + tag)));
        }
      }
    }
    List<Rule> rules = new ArrayList<>();
    for (int count = 0; count < 24; count++) {
      List<Triple> to =
          count % 6 == 0 ? List.of(link(X, Y), tag(Y, random)) : List.of(tag(X, random));
      rules.add(new Rule.OfPattern(tag(X, random), to, (1 + random.nextInt(8)) / 8.0));
    }
    rules.add(new Rule.OfPattern(link(X, Y), List.of(link(X, Z), link(Z, Y)), 0.5));
    rules.add(
        new Rule.OfPattern(
            Triple.create(X, iri("tag"), Y),
            List.of(link(X, Z), Triple.create(Z, iri("tag"), Y)),
            0.25));
    rules.add(new Rule.Near(iri("year"), 3, false, 1));
    return new World(quads, rules, new Scoring(List.of(Scoring.SCORE), Scoring.POPULARITY, 1));
  }

  private static Node node(int number) {
    return iri("n" + number);
  }

  private static Quad quad(Node subject, Node predicate, Node object) {
    return Quad.create(Quad.defaultGraphIRI, subject, predicate, object);
  }

  private static Triple tag(Var subject, Random random) {
    return Triple.create(subject, iri("tag"), iri("t" + random.nextInt(10)));
  }

  private static Triple link(Var from, Var to) {
    return Triple.create(from, iri("link"), to);
  }

  @Test
  void closestFirstDoesNotTryEachMatch() {
    StringBuilder data =
        new StringBuilder(":both :tag :a, :b ; :in :town . :near :tag :a, :c ; :in :town .\n");
    for (int n = 0; n < 3000; n++) {
      data.append(":s%d :tag :%s ; :in :town .\n".formatted(n, n % 2 == 0 ? "a" : "b"));
    }
    DatasetGraph dataset =
        Backend.BUILT_INDEX.open(
            data.toString(),
            "[] sq:from :b ; sq:to :c ; sq:weight 0.5 .",
            Settings.defaults().withScoreShare(0.01).withMaxDropped(1));
    for (String patterns : List.of("?x :tag :a, :b", "?x :tag :a, :b ; :in ?y")) {
      assertThat(lines(dataset, top(patterns, 4).replace("*", "?x")))
          .startsWith("both", "near")
          .hasSize(4);
      Explanation run = explain(dataset, top(patterns, 2));
      assertThat(run.probes() + run.answerObjects()).as(patterns).isLessThan(300);
    }
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  void aScoreDoesNotDependOnThePlanToItsLastBit(Mode mode) {
    String data =
        """
        :a :p :u {| sq:score 0.1 |} ; :q :y {| sq:score 0.2 |} . :y :r :c {| sq:score 0.3 |} .
        :b :p :u {| sq:score 0.3 |} ; :q :z {| sq:score 0.2 |} . :z :r :c {| sq:score 0.1 |} .
        :d :p :u, :v, :w ; :q :u .
        """;
    DatasetGraph dataset =
        Backend.BUILT_INDEX.open(data, "", Settings.defaults().withNormalize(false).withMode(mode));
    for (String fixed :
        List.of("true", "?x = :a", "?y = :y", "?u = :u", "?x = :a && ?y = :y", "?x IN (:a, :b)")) {
      String query =
          "SELECT ?x (STR(?score) AS ?text) { ?x :p ?u . ?x :q ?y . ?y :r :c %s FILTER(%s) } ORDER BY DESC(?score)"
              .formatted(Queries.BIND, fixed);
      assertThat(lines(dataset, query).get(0)).as(fixed).contains("a ", "" + (0.1 + 0.2 + 0.3));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"> 5", ">= 1e300", "< 5", "= 7", "<= -1e300"})
  void aRangeFromTheIndexKeepsWhatJenasEvaluatorDoes(String condition) {
    String huge = "9".repeat(400) + ".5";
    StringBuilder data = new StringBuilder();
    List<String> values =
        List.of(
            "'NaN'^^xsd:double",
            "'NaN'^^xsd:float",
            "'INF'^^xsd:double",
            "'-INF'^^xsd:float",
            huge,
            "-" + huge,
            "7",
            "3");
    values.forEach(
        value -> data.append(":s%d a :C ; :v %s .".formatted(values.indexOf(value), value)));
    String query =
        "SELECT ?x { ?x a :C BIND(%s AS ?s) ?x :v ?n FILTER(?n "
            + condition
            + ") } ORDER BY DESC(?s) LIMIT 9";
    for (Backend backend : List.of(Backend.BUILT_INDEX, Backend.UPDATED_INDEX)) {
      DatasetGraph dataset = backend.open(data.toString(), "", Settings.defaults());
      assertThat(lines(dataset, query.formatted("sq:score()")))
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(lines(dataset, query.formatted("1e0")));
    }
  }
}
