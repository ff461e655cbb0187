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
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.junit.jupiter.api.Test;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Options;
import org.specqp.oracle.Oracle;
import org.specqp.oracle.Ranking;
import org.specqp.oracle.Rule;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;
import org.specqp.oracle.World;

/** Long lists that seldom meet: most partial answers are dead ends, so the join reduces them. */
class SparseJoinsTest {
  private static final List<String> SHAPES =
      List.of(
          "a p0 b, b p1 c",
          "a p0 b, b p1 c, c p2 d",
          "a p0 b, b p1 c, c p2 a",
          "a p0 b, b p1 c, a p2 c",
          "a p0 b, a p1 c, a p2 d",
          "a p0 b, a p1 b",
          "a p0 b, b p1 c, c p2 d, d p0 a");

  @Property(seed = "21", tries = 6)
  void reducedJoinsAgreeWithTheOracle(@ForAll Random random) {
    World world = world(random);
    DatasetGraph dataset = world.openOn(random.nextBoolean() ? Backend.BUILT_INDEX : Backend.SCAN);
    Oracle oracle = new Oracle(world, Options.DEFAULT);
    for (String shape : SHAPES) {
      List<Triple> patterns =
          Arrays.stream(shape.split(", ")).map(SparseJoinsTest::pattern).toList();
      Ranking expected = oracle.rank(patterns);
      String query = ranked(Syntax.patterns(patterns));
      describing(
          () -> query,
          () -> {
            expected.assertPage(run(dataset, query, Mode.EXACT), 0, expected.size());
            List<Binding> pages = new ArrayList<>();
            for (int offset = 0; offset < 30; offset += 10) {
              pages.addAll(run(dataset, query + " LIMIT 10 OFFSET " + offset, Mode.EXACT));
            }
            expected.assertPage(pages, 0, 30);
            List<Binding> guessed = run(dataset, query + " LIMIT 30", Mode.SPECULATIVE);
            expected.assertApproximation(guessed);
            assertThat(guessed).hasSize(Math.min(30, expected.size()));
          });
    }
  }

  @Property(seed = "22", tries = 12)
  void sparseStarsAgreeWithTheOracleOnEveryPage(@ForAll Random random) {
    World world = stars(random);
    DatasetGraph dataset = world.openOn(random.nextBoolean() ? Backend.BUILT_INDEX : Backend.SCAN);
    Oracle oracle = new Oracle(world, Options.DEFAULT);
    for (int rays = 2; rays <= 4; rays++) {
      List<Triple> patterns = IntStream.range(0, rays).mapToObj(SparseJoinsTest::ray).toList();
      Ranking expected = oracle.rank(patterns);
      String query = ranked(Syntax.patterns(patterns));
      List<Binding> all = run(dataset, query, Mode.EXACT);
      expected.assertPage(all, 0, expected.size());
      for (int offset = 0; offset < Math.min(40, all.size()); offset += 4) {
        assertThat(run(dataset, query + " LIMIT 4 OFFSET " + offset, Mode.EXACT))
            .isEqualTo(all.subList(offset, Math.min(offset + 4, all.size())));
      }
      expected.assertApproximation(run(dataset, query + " LIMIT 30", Mode.SPECULATIVE));
    }
  }

  /** Rays point both ways. */
  private static Triple ray(int number) {
    return ray(number, Var.alloc("x"));
  }

  private static Triple ray(int number, Node centre) {
    return number % 2 == 0
        ? Triple.create(centre, iri("has"), iri("tag" + number))
        : Triple.create(iri("tag" + number), iri("on"), centre);
  }

  /** Lists of very different lengths, with many ties. Rays from the fifth on relax the others. */
  private static World stars(Random random) {
    List<Quad> quads = new ArrayList<>();
    List<Rule> rules = new ArrayList<>();
    for (int node = 0; node < 600; node++) {
      quads.add(
          Quad.create(
              Quad.defaultGraphIRI,
              iri("n" + node),
              Scoring.POPULARITY,
              integer(random.nextInt(9))));
    }
    for (int number = 0; number < 8; number++) {
      for (int left = 30 << random.nextInt(5); left > 0; left--) {
        quads.add(Quad.create(Quad.defaultGraphIRI, ray(number, iri("n" + random.nextInt(600)))));
      }
      if (number >= 4) {
        rules.add(
            new Rule.OfPattern(
                ray(random.nextInt(4)), List.of(ray(number)), 0.25 * (1 + random.nextInt(3))));
      }
    }
    return new World(quads, rules, new Scoring(List.of(Scoring.SCORE), Scoring.POPULARITY, 1));
  }

  @Test
  void aShortStarIsFinishedWithoutTryingEachMatch() {
    StringBuilder data = new StringBuilder(":both a :left . :other :to :both .\n");
    for (int n = 0; n < 500; n++) {
      data.append(
          ":l%1$d a :left {| sq:score 2 |} . :s%1$d :to :r%1$d {| sq:score 2 |} .\n".formatted(n));
    }
    DatasetGraph dataset = Backend.BUILT_INDEX.open(data.toString(), "", Settings.defaults());
    // Only the best ?y counts, so ?x is the one variable, at the far end of :to.
    String query =
        "SELECT ?x (MAX(sq:score()) AS ?best) { ?x a :left . ?y :to ?x } GROUP BY ?x ORDER BY DESC(?best) LIMIT 5";
    assertThat(lines(dataset, query)).containsExactly("both 1");
    assertThat(explain(dataset, query).answerObjects()).isLessThan(60);
  }

  private static List<Binding> run(DatasetGraph dataset, String query, Mode mode) {
    return rows(dataset, query, Options.DEFAULT.context(mode));
  }

  private static Triple pattern(String text) {
    List<String> terms = List.of(text.split(" "));
    return Triple.create(Var.alloc(terms.get(0)), iri(terms.get(1)), Var.alloc(terms.get(2)));
  }

  /** Each predicate keeps to nodes of its own, but for a few that all of them share. */
  private static World world(Random random) {
    List<Quad> quads = new ArrayList<>();
    for (int predicate = 0; predicate < 4; predicate++) {
      int length = 150 + random.nextInt(350);
      for (int edge = 0; edge < length; edge++) {
        Node subject = node(random, "from" + predicate);
        quads.add(
            Quad.create(
                Quad.defaultGraphIRI,
                subject,
                iri("p" + predicate),
                node(random, "to" + predicate)));
        quads.add(
            Quad.create(
                Quad.defaultGraphIRI, subject, Scoring.POPULARITY, integer(random.nextInt(9))));
      }
    }
    List<Rule> rules =
        List.of(
            new Rule.OfTerm(iri("p1"), iri("p3"), 0.5),
            new Rule.OfPattern(pattern("a p2 b"), List.of(pattern("b p3 a")), 0.75),
            new Rule.OfPattern(
                pattern("a p0 b"), List.of(pattern("a p3 c"), pattern("c p2 b")), 0.5));
    return new World(quads, rules, new Scoring(List.of(Scoring.SCORE), Scoring.POPULARITY, 1));
  }

  private static Node node(Random random, String kind) {
    return iri(
        random.nextInt(8) == 0 ? "shared" + random.nextInt(12) : kind + "n" + random.nextInt(300));
  }

  @Test
  void aTriangleDoesNotWalkThroughAHub() {
    StringBuilder data = new StringBuilder();
    for (int n = 0; n < 500; n++) {
      data.append(
          ":x%1$d :knows :y%1$d ; :lives :town%2$d . :y%1$d :works :town%3$d .\n"
              .formatted(n, n % 2, 1 - n % 2));
    }
    assertFewAnswerObjects(data, "?x :lives ?z . ?y :works ?z . ?x :knows ?y .");
  }

  @Test
  void aPathThatCannotEndIsNotTriedFromEveryStart() {
    StringBuilder data = new StringBuilder();
    for (int n = 0; n < 500; n++) {
      data.append(":w%1$d :p :hub . :hub :q :y%1$d . :other%1$d :r :z%1$d .\n".formatted(n));
    }
    assertFewAnswerObjects(data, "?w :p ?x . ?x :q ?y . ?y :r ?z .");
  }

  /** Walking every path of two steps would make over 100,000. */
  private static void assertFewAnswerObjects(StringBuilder data, String patterns) {
    DatasetGraph dataset = Backend.BUILT_INDEX.open(data.toString(), "", Settings.defaults());
    assertThat(lines(dataset, top(patterns, 10))).isEmpty();
    assertThat(explain(dataset, top(patterns, 10)).answerObjects()).isLessThan(3_000);
  }
}
