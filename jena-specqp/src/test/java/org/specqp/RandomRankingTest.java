package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.specqp.oracle.Queries.BIND;
import static org.specqp.oracle.Queries.describing;
import static org.specqp.oracle.Queries.rows;
import static org.specqp.oracle.Ranking.TOLERANCE;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Generator;
import org.specqp.oracle.LongLists;
import org.specqp.oracle.Options;
import org.specqp.oracle.Oracle;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Ranking;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;
import org.specqp.oracle.World;

/** Random graphs, rules and patterns, on every backend, against the oracle. */
class RandomRankingTest {
  private static final List<Mode> EXACT_MODES = List.of(Mode.EXACT, Mode.TRINIT);

  private record Trial(
      DatasetGraph dataset, List<Triple> patterns, Options options, Oracle oracle) {
    List<Binding> run(Mode mode, String modifiers) {
      String query = Queries.ranked(Syntax.patterns(patterns)) + modifiers;
      return rows(dataset, query, options.context(mode));
    }
  }

  @Property(seed = "11")
  void everyModeKeepsItsPromise(@ForAll Random random) {
    forRandomTrials(
        random,
        10,
        trial -> {
          Ranking expected = trial.oracle().rank(trial.patterns());
          assertPromises(trial, expected, 1 + random.nextInt(random.nextBoolean() ? 3 : 25));
          // Without a limit there is no k, so no mode may prune.
          Mode mode = Mode.values()[random.nextInt(Mode.values().length)];
          describing(
              mode::toString, () -> expected.assertPage(trial.run(mode, ""), 0, expected.size()));
        });
  }

  @Property(seed = "12")
  void pagesNeitherSkipNorRepeatAnAnswer(@ForAll Random random) {
    forRandomTrials(
        random,
        3,
        trial -> {
          Ranking expected = trial.oracle().rank(trial.patterns());
          assertPages(trial, expected, 1 + random.nextInt(7));
        });
  }

  @Property(seed = "13")
  void whyNamesRealTriplesWhoseContributionsAddUp(@ForAll Random random) {
    forRandomTrials(
        random,
        3,
        trial -> {
          Mode mode = Mode.values()[random.nextInt(Mode.values().length)];
          String query =
              "SELECT * { %s %s BIND(sq:why() AS ?why) } ORDER BY DESC(?score) LIMIT 8"
                  .formatted(Syntax.patterns(trial.patterns()), BIND);
          List<Binding> rows = rows(trial.dataset(), query, trial.options().context(mode));
          trial.oracle().rank(trial.patterns()).assertApproximation(rows);
          Map<List<String>, Double> rawScores = new HashMap<>();
          trial.oracle().rawScores().forEach((t, score) -> rawScores.put(inNTriples(t), score));
          rows.forEach(
              row -> describing(() -> mode + " " + row, () -> assertWhy(trial, row, rawScores)));
        });
  }

  @Property(seed = "14")
  void theActiveGraphIsJenas(@ForAll Random random) {
    Generator generator = Generator.of(random);
    World world = generator.world(Generator.GRAPHS);
    DatasetGraph dataset = world.openOn(generator.pick(List.of(Backend.values())));
    Node first = Syntax.iri("g1");
    Predicate<Node> named = graph -> !Quad.isDefaultGraph(graph);
    List<Map.Entry<String, Predicate<Node>>> forms =
        List.of(
            Map.entry("{ %s }", Quad::isDefaultGraph),
            Map.entry("{ GRAPH :g1 { %s } }", first::equals),
            Map.entry("{ GRAPH :missing { %s } }", graph -> false),
            Map.entry("{ GRAPH <urn:x-arq:UnionGraph> { %s } }", named),
            Map.entry("{ GRAPH <urn:x-arq:DefaultGraph> { %s } }", Quad::isDefaultGraph),
            Map.entry("FROM :g1 { %s }", first::equals),
            Map.entry("FROM :g1 FROM :g2 FROM :missing { %s }", named),
            Map.entry("FROM NAMED :g1 { %s }", graph -> false),
            Map.entry("FROM NAMED :g1 { GRAPH :g1 { %s } }", first::equals),
            Map.entry("FROM NAMED :g1 { GRAPH :g2 { %s } }", graph -> false),
            Map.entry("FROM NAMED :g1 { GRAPH <urn:x-arq:UnionGraph> { %s } }", first::equals));
    for (Map.Entry<String, Predicate<Node>> form : forms) {
      List<Triple> patterns = generator.patterns();
      Options options = Options.random(random);
      Mode mode = generator.pick(EXACT_MODES);
      String where = form.getKey().formatted(Syntax.patterns(patterns) + BIND);
      String query = "SELECT * " + where + " ORDER BY DESC(?score) LIMIT 12";
      Ranking expected = new Oracle(world, form.getValue(), options).rank(patterns);
      // In an empty graph a rule may still hold. In one that is not there, not even {} matches.
      boolean missing =
          form.getKey().contains("GRAPH :")
              && world.quads().stream().map(Quad::getGraph).noneMatch(form.getValue());
      describing(
          () -> query + " " + mode + options + "\n" + world,
          () -> {
            List<Binding> rows = rows(dataset, query, options.context(mode));
            if (missing) {
              assertThat(rows).isEmpty();
            } else {
              expected.assertPage(rows, 0, 12);
            }
          });
    }
  }

  @Property(seed = "15", tries = 1)
  void longListsAreRankedLikeShortOnes(@ForAll Random random) {
    for (Backend backend : Backend.values()) {
      Node subjectScore = backend == Backend.SCAN ? Scoring.POPULARITY : Scoring.INLINKS;
      Scoring scoring =
          backend == Backend.BUILT_INDEX
              ? Scoring.DEFAULT
              : new Scoring(List.of(Scoring.SCORE), subjectScore, 1);
      World world = LongLists.world(random, scoring);
      DatasetGraph dataset = world.openOn(backend);
      Options options =
          new Options(
              1 + random.nextInt(2),
              true,
              backend == Backend.SCAN ? 1 : 0.01,
              backend.ordinal() % 2);
      Oracle oracle = new Oracle(world, options);
      for (List<Triple> patterns : LongLists.queries(random)) {
        Trial trial = new Trial(dataset, patterns, options, oracle);
        Ranking expected = oracle.rank(patterns);
        describing(
            () -> backend + " " + Syntax.patterns(patterns) + options + "\n" + world,
            () -> {
              assertPromises(trial, expected, 10);
              expected.assertPage(trial.run(Mode.EXACT, " OFFSET 700 LIMIT 900"), 700, 900);
              assertPages(trial, expected, 40);
            });
      }
    }
  }

  private static void forRandomTrials(Random random, int count, Consumer<Trial> check) {
    Generator generator = Generator.of(random);
    World world = generator.world(List.of(Quad.defaultGraphIRI));
    Backend indexed = generator.pick(List.of(Backend.BUILT_INDEX, Backend.UPDATED_INDEX));
    for (Backend backend : List.of(indexed, Backend.SCAN)) {
      DatasetGraph dataset = world.openOn(backend);
      assertThat(Datasets.indexServes(dataset)).isEqualTo(backend != Backend.SCAN);
      for (int done = 0; done < count; done++) {
        Options options = Options.random(random);
        Trial trial = new Trial(dataset, generator.patterns(), options, new Oracle(world, options));
        describing(
            () -> backend + " " + Syntax.patterns(trial.patterns()) + options + "\n" + world,
            () -> check.accept(trial));
      }
    }
  }

  private static void assertPromises(Trial trial, Ranking expected, int k) {
    for (Mode mode : Mode.values()) {
      describing(
          () -> mode + ", k = " + k,
          () -> {
            List<Binding> rows = trial.run(mode, " LIMIT " + k);
            if (EXACT_MODES.contains(mode)) {
              expected.assertPage(rows, 0, k);
            } else {
              expected.assertApproximation(rows);
            }
            if (mode == Mode.SPECULATIVE) {
              assertThat(rows).hasSize(Math.min(k, expected.size()));
            }
          });
    }
  }

  private static void assertPages(Trial trial, Ranking expected, int size) {
    List<Binding> rows = new ArrayList<>();
    for (int page = 0; page < 5; page++) {
      rows.addAll(trial.run(Mode.EXACT, " OFFSET " + page * size + " LIMIT " + size));
    }
    expected.assertPage(rows, 0, 5 * size);
  }

  private static void assertWhy(Trial trial, Binding row, Map<List<String>, Double> rawScores) {
    assertThat(row.get("why").getLiteralDatatypeURI()).endsWith("#JSON");
    JsonObject why =
        JsonParser.parseString(row.get("why").getLiteralLexicalForm()).getAsJsonObject();
    assertThat(objects(why, "patterns")).hasSize(Set.copyOf(trial.patterns()).size());
    double sum = 0;
    int dropped = 0;
    for (JsonObject pattern : objects(why, "patterns")) {
      if (pattern.has("dropped")) {
        assertThat(number(pattern, "contribution")).isZero();
        assertThat(objects(pattern, "triples")).isEmpty();
        assertThat(++dropped).isLessThanOrEqualTo(trial.options().maxDropped());
        continue;
      }
      List<JsonObject> rules = objects(pattern, "rules");
      assertThat(rules.size()).isLessThanOrEqualTo(trial.options().maxSteps());
      double weight =
          rules.stream().mapToDouble(r -> number(r, "weight")).reduce(1, (a, b) -> a * b);
      assertThat(number(pattern, "weight")).isCloseTo(weight, within(TOLERANCE));
      List<JsonObject> triples = objects(pattern, "triples");
      assertThat(triples).hasSameSizeAs(pattern.getAsJsonArray("alternative"));
      double mean = 0;
      for (int part = 0; part < triples.size(); part++) {
        JsonObject triple = triples.get(part);
        List<String> terms = strings(triple.get("triple"));
        double raw = number(triple, "rawScore");
        assertThat(rawScores.get(terms)).as("the score of %s", terms).isEqualTo(raw);
        assertInstance(strings(pattern.getAsJsonArray("alternative").get(part)), terms, row);
        double best = trial.options().normalize() ? number(triple, "bestScore") : 1;
        mean += best == 0 ? 0 : raw / best / triples.size();
      }
      double share = triples.isEmpty() ? 0 : trial.options().scoreShare();
      assertThat(number(pattern, "contribution"))
          .isCloseTo(weight * (1 - share + share * mean), within(TOLERANCE));
      sum += number(pattern, "contribution");
    }
    assertThat(sum).isCloseTo(Ranking.score(row), within(TOLERANCE));
    assertThat(number(why, "score")).isCloseTo(sum, within(TOLERANCE));
  }

  /** The triple has the pattern's constants, and this row's values for its variables. */
  private static void assertInstance(List<String> pattern, List<String> triple, Binding row) {
    for (int position = 0; position < 3; position++) {
      String term = pattern.get(position);
      if (term.matches("\\?[a-z]")) {
        assertThat(triple.get(position)).isEqualTo(NodeFmtLib.strNT(row.get(term.substring(1))));
      } else if (term.matches("<[^<].*|\".*")) {
        assertThat(triple.get(position)).isEqualTo(term);
      }
    }
  }

  private static List<String> inNTriples(Triple triple) {
    return Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
        .map(NodeFmtLib::strNT)
        .toList();
  }

  private static List<JsonObject> objects(JsonObject parent, String key) {
    return parent.getAsJsonArray(key).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static List<String> strings(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
  }

  private static double number(JsonObject parent, String key) {
    return parent.get(key).getAsDouble();
  }
}
